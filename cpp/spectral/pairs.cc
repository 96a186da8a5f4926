// Turns the real forms of conjugate pairs into complex ones.
#include "spectral/pairs.h"

#include <cmath>

#include "binding/registry.h"
#include "kernels/copy.h"

namespace householder::spectral {
namespace {

// unitEigenvectors(dtype, n, packed, values, out)
void unitEigenvectors(Call& call) {
  withFloatType(call.floatDType(), [&](auto zero) {
    using T = decltype(zero);
    using Complex = std::complex<Lane<T>>;
    const Int n = call.integer("n", 0);
    const Dense<T> packed = readDense<T>(call, "packed", n, n);
    const Complex* values = readVector<Complex>(call, "values", n);
    const Dense<Complex> out = readDense<Complex>(call, "out", n, n);
    call.run(out.size(), [=](Outputs&) {
      parallelRanges(n, columnGrain(n), [&](Int begin, Int end) {
        unpackEigenvectors(packed, values, out, begin, end);
      });
    });
  });
}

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

// complexSchur(dtype, n, realT, realQ, t, q) makes a triangular Schur form from a real one.
void complexSchur(Call& call) {
  withFloatType(call.floatDType(), [&](auto zero) {
    using Real = Lane<decltype(zero)>;
    using Complex = std::complex<Real>;
    const Int n = call.integer("n", 0);
    const Dense<Real> realT = readDense<Real>(call, "realT", n, n);
    const Dense<Real> realQ = readDense<Real>(call, "realQ", n, n);
    const Dense<Complex> t = readDense<Complex>(call, "t", n, n);
    const Dense<Complex> q = readDense<Complex>(call, "q", n, n);
    call.run(t.size(), [=](Outputs&) {
      std::copy_n(realT.data, t.size(), t.data);
      std::copy_n(realQ.data, q.size(), q.data);
      for (Int k = 0; k + 1 < n; ++k) {
        if (realT(k + 1, k) != 0) splitPair(t, q, k++);
      }
    });
  });
}

const Registration unitEigenvectorsRoutine("unitEigenvectors", unitEigenvectors);
const Registration complexSchurRoutine("complexSchur", complexSchur);

}  // namespace
}  // namespace householder::spectral
