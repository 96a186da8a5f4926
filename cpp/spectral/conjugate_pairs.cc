// Turns the real forms of conjugate pairs into complex ones.
#include "spectral/conjugate_pairs.h"

#include <cmath>

#include "generated/kernels/complex_schur.h"
#include "generated/kernels/unit_eigenvectors.h"
#include "kernels/copy.h"

namespace householder::spectral {
namespace {

// The unitary [c, i s; i s, c].
template <typename Real>
struct PairRotation {
  Real c;
  Real s;

  void apply(std::complex<Real>& x, std::complex<Real>& y) const {
    const std::complex<Real> first(c * x.real() - s * y.imag(), c * x.imag() + s * y.real());
    y = {c * y.real() - s * x.imag(), c * y.imag() + s * x.real()};
    x = first;
  }
};

// Makes the block [a, b; c, a] at (k, k) triangular. Since b c < 0, its eigenvector for
// a + i √|b c| is along (√|b|, ±i √|c|).
template <typename Real>
void splitPair(const Dense<std::complex<Real>>& t, const Dense<std::complex<Real>>& q, Int k) {
  const Real above = t(k, k + 1).real();
  const Real below = t(k + 1, k).real();
  const Real rootAbove = std::sqrt(std::abs(above));
  const Real rootBelow = std::sqrt(std::abs(below));
  const Real length = std::hypot(rootAbove, rootBelow);
  const PairRotation<Real> right{rootAbove / length, std::copysign(rootBelow / length, -below)};
  const PairRotation<Real> left{right.c, -right.s};
  for (Int j = k + 2; j < t.cols; ++j) left.apply(t(k, j), t(k + 1, j));
  for (Int i = 0; i < k; ++i) right.apply(t(i, k), t(i, k + 1));
  for (Int i = 0; i < q.rows; ++i) right.apply(q(i, k), q(i, k + 1));
  t(k, k).imag(rootAbove * rootBelow);
  t(k + 1, k + 1) = std::conj(t(k, k));
  t(k, k + 1) = above + below;
  t(k + 1, k) = 0;
}

}  // namespace

template <typename T>
void complexSchur(const ComplexSchurArgs<T>& args) {
  copyBlock(args.realT, args.t);
  copyBlock(args.realQ, args.q);
  for (Int k = 0; k + 1 < args.t.rows; ++k) {
    if (args.realT(k + 1, k) != 0) splitPair(args.t, args.q, k++);
  }
}

template <typename T>
void unitEigenvectors(const UnitEigenvectorsArgs<T>& args) {
  const Int n = args.result.cols;
  parallelRanges(n, columnGrain(n), [&](Int begin, Int end) {
    writeUnitEigenvectors(args.vectors, args.values, args.result, begin, end);
  });
}

}  // namespace householder::spectral
