// Solves with the factors of a band, and estimates its condition by such solves. LAPACK's gbcon and
// pbcon guard each step against overflow with a search of the whole vector, in quadratic time.
#include <utility>

#include "factor/band/factors.h"
#include "generated/kernels/band_inverse_norm.h"
#include "generated/kernels/solve_band.h"
#include "kernels/norm_estimate.h"
#include "runtime/parallel.h"

namespace householder::factor {
namespace {

// x ← A⁻¹ x, for a lower triangle with `width` diagonals beneath the main one. The elements of x
// are `step` apart. Each waits for the one before only through one product and one difference.
template <typename T>
void substituteForwards(const Strided<T> a, Int width, T* x, Int step) {
  T previous{};
  for (Int k = 0; k < a.rows; ++k) {
    const T* pivot = &a(k, k);
    const Int reach = std::min(k, width);
    T sum = x[k * step];
    for (Int back = reach; back > 1; --back)
      sum -= pivot[-back * a.colStride] * x[(k - back) * step];
    const T beside = reach > 0 ? pivot[-a.colStride] : T{};
    if (hasReciprocal(*pivot)) {
      const T factor = reciprocalOf(*pivot);
      previous = sum * factor - beside * factor * previous;
    } else {
      previous = (sum - beside * previous) / *pivot;
    }
    x[k * step] = previous;
  }
}

// The same for an upper triangle, which is a lower one with its rows and columns reversed.
template <typename T>
void substituteBackwards(const Strided<T>& a, Int width, T* x) {
  const Int n = a.rows;
  substituteForwards<T>({&a(n - 1, n - 1), n, n, -a.rowStride, -a.colStride}, width, x + n - 1, -1);
}

// How far beneath row k its pivot was. No value leads outside the band.
template <typename T>
Int swapAt(const BandFactors<T>& f, Int k) {
  return std::clamp<Int>(f.pivots[k] - 1 - k, 0, f.depth(k));
}

// The swaps and eliminations of LU, applied to x.
template <typename T>
void eliminate(const BandFactors<T>& f, T* x) {
  if (f.lower == 1) {
    T carried = x[0];
    for (Int k = 0; k + 1 < f.order; ++k) {
      const bool swaps = f.pivots[k] != k + 1;
      const T next = x[k + 1];
      x[k] = swaps ? next : carried;
      carried = swaps ? carried - f.a(k + 1, k) * next : next - f.a(k + 1, k) * carried;
    }
    x[f.order - 1] = carried;
    return;
  }
  for (Int k = 0; k < f.order; ++k) {
    std::swap(x[k], x[k + swapAt(f, k)]);
    const T top = x[k];
    const T* column = &f.a(k, k);
    for (Int i = 1, depth = f.depth(k); i <= depth; ++i) x[k + i] -= column[i] * top;
  }
}

// The transpose of `eliminate`.
template <typename T>
void eliminateTransposed(const BandFactors<T>& f, T* x) {
  for (Int k = f.order - 1; k >= 0; --k) {
    T sum = x[k];
    for (Int i = f.depth(k); i > 0; --i) sum -= f.a(k + i, k) * x[k + i];
    const Int other = k + swapAt(f, k);
    x[k] = x[other];
    x[other] = sum;
  }
}

// Aᴴ x = b is Aᵀ x̄ = b̄, which spares every loop a conjugated twin.
template <typename T>
void conjugateAll(T* x, Int count) {
  if constexpr (kIsComplex<T>) std::transform(x, x + count, x, conjugate<T>);
}

template <typename T>
void solveColumn(const BandFactors<T>& f, T* x, bool adjoint) {
  const Int n = f.order;
  const bool isLu = f.method == BandMethod::Lu;
  const auto reflect = [&](Int k) { reflectBy(&f.a(k, k) + 1, f.depth(k), x + k); };
  if (f.method == BandMethod::Cholesky) {
    substituteForwards<T>(f.a, f.lower, x, 1);
    conjugateAll(x, n);
    substituteBackwards(f.a.transposed(), f.lower, x);
    conjugateAll(x, n);
  } else if (adjoint) {
    conjugateAll(x, n);
    substituteForwards(f.a.transposed(), f.upper, x, 1);
    if (isLu) eliminateTransposed(f, x);
    conjugateAll(x, n);
    for (Int k = n - 1; k >= 0 && !isLu; --k) reflect(k);
  } else {
    if (isLu) eliminate(f, x);
    for (Int k = 0; k < n && !isLu; ++k) reflect(k);
    substituteBackwards<T>(f.a, f.upper, x);
  }
}

}  // namespace

template <typename T>
void solveBand(const SolveBandArgs<T>& args) {
  if (args.b.size() == 0) return;
  const BandFactors<T> f(args);
  parallelFor(args.b.cols, [&](Int j) { solveColumn(f, args.b.column(j), args.adjoint); });
}

template <typename T>
BandInverseNormResult bandInverseNorm(const BandInverseNormArgs<T>& args) {
  const BandFactors<T> f(args);
  if (f.order == 0) return {0};
  return {estimateNorm<T>(f.order, [&](T* x, bool adjoint) { solveColumn(f, x, adjoint); })};
}

}  // namespace householder::factor
