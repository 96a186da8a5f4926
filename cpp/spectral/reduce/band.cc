// Sweep s clears column s with a reflector, and chases the first column of the bulge that this
// makes down the band, one block at a step. Step k of a sweep needs step k + 1 of the sweep before.
#include "spectral/reduce/band.h"

#include <array>

#include "runtime/parallel.h"
#include "spectral/reduce/passes.h"
#include "spectral/reduce/rank_two.h"
#include "spectral/reduce/reflector.h"
#include "tuning/spectral.h"

namespace householder::spectral {
namespace {

template <typename T>
struct Chase {
  Dense<T> a;
  Lane<T>* d;
  Lane<T>* e;
  // For each sweep, the reflector that its next step applies.
  Scratch<T> vectors{kBandwidth, a.cols};
  Workspace<T> taus{a.cols};

  Int stepsOf(Int sweep) const { return ceilDiv(a.cols - 1 - sweep, kBandwidth); }

  static Reflector<T> reflectorOf(T* x) { return {x, 0, 0, kBandwidth}; }

  void begin(Int sweep) const {
    std::copy_n(&a(sweep + 1, sweep), kBandwidth, vectors.column(sweep));
    const Reflector<T> reflector = reflectorOf(vectors.column(sweep));
    taus[sweep] = reflector.tau;
    d[sweep] = std::real(a(sweep, sweep));
    e[sweep] = reflector.beta;
  }

  // Applies the sweep's reflector H to a diagonal block D and the block B below it. The next
  // reflector G clears the first column of B H.
  void step(Int sweep, Int k) const {
    if (k == 0) begin(sweep);
    const Int first = sweep + 1 + k * kBandwidth;
    const Dense<T> both = a.block(first, first, 2 * kBandwidth, kBandwidth);
    const Dense<T> diagonal = rowRange(both, 0, kBandwidth);
    const Dense<T> below = rowRange(both, kBandwidth, 2 * kBandwidth);
    // D is kept whole. Since the last sweep it has gained a row, which it lacks as a column.
    for (Int j = sweep == 0 ? 0 : kBandwidth - 1; j < kBandwidth; ++j) {
      for (Int i = 0; i < j; ++i) diagonal(i, j) = conjugate(diagonal(j, i));
    }

    T* v = vectors.column(sweep);
    const T tau = taus[sweep];
    alignas(64) std::array<T, 4 * kBandwidth> work{};
    T* w = work.data();
    T* p = w + kBandwidth;
    T* u = p + kBandwidth;
    T* q = u + kBandwidth;
    for (Int i = 0; i < kBandwidth; ++i) q[i] = tau * v[i];
    pass(Sum<T>{both, q, w});
    // Hᴴ D H = D − v wᴴ − w vᴴ, and B H = B − p vᴴ.
    addMultiple<T>(-std::real(dot(q, w, 0, kBandwidth)) / 2, v, w, 0, kBandwidth);
    for (Int i = 0; i < kBandwidth; ++i) u[i] = below(i, 0) - p[i];
    const Reflector<T> next = reflectorOf(u);
    subtractRankTwo<T>({diagonal, v, w, w, v});

    // Gᴴ B H = B − p vᴴ − u qᴴ.
    pass(Dots<T>{below, u, q});
    addMultiple(-dot(p, u, 0, kBandwidth), v, q, 0, kBandwidth);
    for (Int i = 0; i < kBandwidth; ++i) q[i] *= next.tau;
    subtractRankTwo<T>({below, p, v, u, q});
    std::fill_n(below.data, kBandwidth, T{});
    below(0, 0) = next.beta;
    std::copy_n(u, kBandwidth, v);
    taus[sweep] = next.tau;
  }

  // Laid out by sweep and by sweep + step, a square of steps needs only the squares above it and to
  // its left. So those of an antidiagonal run side by side, each on columns that stay in cache.
  void run() const {
    const Int side = tuning::kSweepsTogether;
    const Int sweeps = a.cols - 1;
    const Int groups = ceilDiv(sweeps, side);
    const auto runSquare = [&](Int group, Int left) {
      for (Int sweep = group * side; sweep < std::min(sweeps, (group + 1) * side); ++sweep) {
        const Int end = std::min(stepsOf(sweep), left + side - sweep);
        for (Int k = std::max<Int>(left - sweep, 0); k < end; ++k) step(sweep, k);
      }
    };
    Int oldest = 0;
    for (Int wave = 0; oldest < groups; ++wave) {
      const Int count = std::min(groups, wave / 2 + 1) - oldest;
      parallelRanges(
          count, 1, [&](Int i, Int /*end*/) { runSquare(oldest + i, (wave - oldest - i) * side); });
      const Int last = std::min(sweeps, (oldest + 1) * side) - 1;
      if ((wave - oldest + 1) * side >= last + stepsOf(last)) ++oldest;
    }
    d[sweeps] = std::real(a(sweeps, sweeps));
  }
};

}  // namespace

template <typename T>
void chaseToTridiagonal(const Band<T>& band, Lane<T>* d, Lane<T>* e) {
  Chase<T>{band.matrix(), d, e}.run();
}

template void chaseToTridiagonal(const Band<float>&, float*, float*);
template void chaseToTridiagonal(const Band<double>&, double*, double*);
template void chaseToTridiagonal(const Band<Complex64>&, float*, float*);
template void chaseToTridiagonal(const Band<Complex128>&, double*, double*);

}  // namespace householder::spectral
