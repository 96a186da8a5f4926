// A small SVD: bidiagonal form, then Golub and Kahan's implicit QR. Demmel and Kahan's criterion
// and zero shift keep the tiny singular values of the bidiagonal matrix accurate.
#include <functional>

#include "generated/kernels/small_svd.h"
#include "spectral/small/small.h"
#include "spectral/small/unblocked.h"

namespace householder::spectral {
namespace {

// A = U B Vᴴ, where B has diagonal d and superdiagonal e, whose last entry is 0.
template <typename T>
struct Bidiagonal {
  double* d;
  double* e;
  Dense<T> u;
  Dense<T> v;

  void reduce(const Dense<T>& a, Arena<T>& arena) const {
    const auto [m, n] = std::pair(a.rows, a.cols);
    const Dense<T> right = arena.take(n, n);
    const Dense<T> taus = arena.take(n, 2);
    for (Int j = 0, next = 1; j < n; ++j, ++next) {
      const SmallReflector<T> left(&a(j, j), m - j);
      d[j] = left.beta;
      e[j] = 0;
      taus(j, 0) = left.tau;
      if (next == n) break;
      reflectFromLeft(a.block(j, next, m - j, n - next), &a(j, j), conjugate(left.tau));
      for (Int i = next; i < n; ++i) right(i, j) = conjugate(a(j, i));
      const SmallReflector<T> ofRow(&right(next, j), n - next);
      e[j] = ofRow.beta;
      taus(j, 1) = ofRow.tau;
      reflectFromRight(a.block(next, next, m - next, n - next), &right(next, j), ofRow.tau);
    }
    multiplyOut(a, taus.column(0), 0, u);
    multiplyOut(right, taus.column(1), 1, v);
  }

  void shiftedSweep(Int first, Int last) const {
    // The smaller singular value of the last 2×2 block.
    const double x = std::abs(d[last - 1]);
    const double y = std::abs(d[last]);
    const double sum = Givens(x + y, e[last - 1]).length + Givens(x - y, e[last - 1]).length;
    const double shift = 2 * x * (y / sum);
    double lead = (d[first] - shift) * (1 + shift / d[first]);
    double bulge = e[first];
    for (Int k = first; k < last; ++k) {
      const Givens right(lead, bulge);
      if (k > first) e[k - 1] = right.length;
      rotate(d[k], e[k], right.c, right.s);
      const Givens left(d[k], right.s * d[k + 1]);
      d[k] = left.length;
      d[k + 1] *= right.c;
      rotate(e[k], d[k + 1], left.c, left.s);
      lead = e[k];
      bulge = left.s * e[k + 1];
      e[k + 1] *= left.c;
      rotateColumns(v, k, k + 1, right.c, right.s);
      rotateColumns(u, k, k + 1, left.c, left.s);
    }
  }

  // With no shift the step needs no subtraction, so every element keeps its relative accuracy.
  void unshiftedSweep(Int first, Int last) const {
    Givens right(0, 0);
    Givens left(0, 0);
    for (Int k = first; k < last; ++k) {
      right = Givens(d[k] * right.c, e[k]);
      if (k > first) e[k - 1] = left.s * right.length;
      left = Givens(left.c * right.length, d[k + 1] * right.s);
      d[k] = left.length;
      rotateColumns(v, k, k + 1, right.c, right.s);
      rotateColumns(u, k, k + 1, left.c, left.s);
    }
    e[last - 1] = d[last] * right.c * left.s;
    d[last] *= right.c * left.c;
  }

  // Makes a step on an unreduced block, unless it finds an element of e to drop.
  void improve(Int first, Int last) const {
    constexpr double kTolerance = 4 * kRoundoff;
    if (std::abs(e[last - 1]) <= kTolerance * std::abs(d[last])) {
      e[last - 1] = 0;
      return;
    }
    // `bound` estimates the smallest singular value of the rows so far.
    double bound = std::abs(d[first]);
    double smallest = bound;
    double largest = bound;
    for (Int k = first; k < last; ++k) {
      if (std::abs(e[k]) <= kTolerance * bound + 1e-290) {
        e[k] = 0;
        return;
      }
      bound = std::abs(d[k + 1]) * (bound / (bound + std::abs(e[k])));
      smallest = std::min(smallest, bound);
      largest = std::max({largest, std::abs(d[k + 1]), std::abs(e[k])});
    }
    if (1000 * smallest > largest) {
      shiftedSweep(first, last);
    } else {
      unshiftedSweep(first, last);
    }
  }

  bool diagonalize(Int n) const {
    Int stepsLeft = 40 * n;
    for (Int last = n - 1; last > 0;) {
      Int first = last;
      while (first > 0 && e[first - 1] != 0) --first;
      if (first == last) {
        --last;
      } else {
        if (--stepsLeft < 0) return false;
        improve(first, last);
      }
    }
    for (Int j = 0; j < n; ++j) {
      for (Int i = 0; d[j] < 0 && i < v.rows; ++i) v(i, j) = -v(i, j);
      d[j] = std::abs(d[j]);
    }
    sortWithVectors(d, n, std::greater<>(), {u, v});
    return true;
  }
};

template <typename T>
bool solve(const SmallInput<T>& input, Lane<T>* values, const Dense<T>& u, const Dense<T>& v) {
  const auto [m, n] = std::pair(input.view.rows, input.view.cols);
  Arena<Wide<T>> arena(2 * m * n + 2 * n * n + 4 * n);
  const Dense<Wide<T>> a = arena.take(m, n);
  if (!input.load(a, false)) return false;
  auto* d = reinterpret_cast<double*>(arena.take(n, 2).data);
  const Bidiagonal<Wide<T>> b{d, d + n, arena.take(u.rows, u.cols), arena.take(v.rows, v.cols)};
  b.reduce(a, arena);
  if (!b.diagonalize(n)) return false;
  std::copy_n(d, n, values);
  copyBlock(b.u, u);
  copyBlock(b.v, v);
  return true;
}

}  // namespace

template <typename T>
bool solveSmallSvd(const Source<T>& a, Lane<T>* s, T* u, T* v) {
  const auto [m, n] = std::pair(a.matrix.rows, a.matrix.cols);
  return solve<T>({a.matrix, a.conjugated}, s, roomAt(u, m, n), roomAt(v, n, n));
}

template bool solveSmallSvd(const Source<float>&, float*, float*, float*);
template bool solveSmallSvd(const Source<double>&, double*, double*, double*);
template bool solveSmallSvd(const Source<Complex64>&, float*, Complex64*, Complex64*);
template bool solveSmallSvd(const Source<Complex128>&, double*, Complex128*, Complex128*);

template <typename T>
SmallSvdResult smallSvd(const SmallSvdArgs<T>& args) {
  return {solveSmallSvd<T>({args.a, args.aIsConjugated}, args.s, args.u, args.v)};
}

}  // namespace householder::spectral
