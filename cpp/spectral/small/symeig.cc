// A small Hermitian eigenproblem: tridiagonal form, then implicit QR with Wilkinson's shift.
#include <functional>

#include "generated/kernels/small_symeig.h"
#include "spectral/small/small.h"
#include "spectral/small/unblocked.h"

namespace householder::spectral {
namespace {

// One QR step on rows `first` to `last`, which chases a bulge down from the top.
template <typename T>
void sweep(double* d, double* e, Int first, Int last, const Dense<T>& q) {
  const double half = (d[last - 1] - d[last]) / 2;
  const double tail = e[last - 1];
  const double root = std::copysign(Givens(half, tail).length, half);
  double lead = d[first] - (d[last] - tail * (tail / (half + root)));
  double bulge = e[first];
  for (Int k = first; k < last; ++k) {
    const auto [c, s, length] = Givens(lead, bulge);
    if (k > first) e[k - 1] = length;
    const double mixed = (d[k + 1] - d[k]) * s + 2 * c * e[k];
    d[k] += s * mixed;
    d[k + 1] -= s * mixed;
    lead = e[k] = c * mixed - e[k];
    bulge = s * e[k + 1];
    e[k + 1] *= c;
    rotateColumns(q, k, k + 1, c, s);
  }
}

template <typename T>
bool diagonalize(double* d, double* e, Int n, const Dense<T>& q) {
  const auto isNegligible = [&](Int k) {
    return std::abs(e[k]) <= kRoundoff * std::sqrt(std::abs(d[k] * d[k + 1])) + 1e-290;
  };
  Int sweepsLeft = 30 * n;
  for (Int last = n - 1; last > 0;) {
    Int first = last;
    while (first > 0 && !isNegligible(first - 1)) --first;
    if (first > 0) e[first - 1] = 0;
    if (first == last) {
      --last;
    } else {
      if (--sweepsLeft < 0) return false;
      sweep(d, e, first, last, q);
    }
  }
  sortWithVectors(d, n, std::less<>(), {q});
  return true;
}

// Whether the rows differ so much in size that `sweep` would lose digits of the small eigenvalues.
bool isGraded(const double* d, const double* e, Int n) {
  double least = HUGE_VAL;
  double largest = 0;
  for (Int k = 0; k < n; ++k) {
    const double size = std::abs(d[k]) + std::abs(e[k]) + (k > 0 ? std::abs(e[k - 1]) : 0);
    least = std::min(least, size);
    largest = std::max(largest, size);
  }
  return least < largest * 0x1p-8;
}

// The iteration without square roots keeps those digits, unless its squares underflow.
bool findGradedValues(double* d, double* e, Int n) {
  double largest = 1;
  for (Int k = 0; k < n; ++k) largest = std::max({largest, std::abs(d[k]), std::abs(e[k])});
  const auto isTiny = [=](double x) { return x != 0 && std::abs(x) < largest * 0x1p-200; };
  if (std::any_of(d, d + n, isTiny) || std::any_of(e, e + n, isTiny)) return false;
  LapackInt info = 0;
  fortran::dsterf_(fortran::narrow(n), d, e, info);
  return info == 0;
}

template <typename T>
bool solve(const SmallInput<T>& input, Lane<T>* values, const Dense<T>& vectors) {
  const Int n = input.view.cols;
  Arena<Wide<T>> arena(3 * n * n + 3 * n);
  const Dense<Wide<T>> a = arena.take(n, n);
  const Dense<Wide<T>> q = arena.take(vectors.rows, vectors.cols);
  if (!input.load(a, true)) return false;
  reduceSmall(a, true, q, arena);
  auto* d = reinterpret_cast<double*>(arena.take(n, 2).data);
  double* e = d + n;
  for (Int k = 0; k < n; ++k) {
    d[k] = std::real(a(k, k));
    e[k] = k + 1 < n ? std::real(a(k + 1, k)) : 0;
  }
  const bool needsCare = q.cols == 0 && isGraded(d, e, n);
  if (!(needsCare ? findGradedValues(d, e, n) : diagonalize(d, e, n, q))) return false;
  std::copy_n(d, n, values);
  copyBlock(q, vectors);
  return true;
}

}  // namespace

template <typename T>
bool solveSmallSymeig(const Source<T>& a, Lane<T>* values, T* vectors) {
  const Int n = a.matrix.cols;
  return solve<T>({a.matrix, a.conjugated}, values, roomAt(vectors, n, n));
}

template bool solveSmallSymeig(const Source<float>&, float*, float*);
template bool solveSmallSymeig(const Source<double>&, double*, double*);
template bool solveSmallSymeig(const Source<Complex64>&, float*, Complex64*);
template bool solveSmallSymeig(const Source<Complex128>&, double*, Complex128*);

template <typename T>
SmallSymeigResult smallSymeig(const SmallSymeigArgs<T>& args) {
  return {solveSmallSymeig<T>({args.a, args.aIsConjugated}, args.values, args.vectors)};
}

}  // namespace householder::spectral
