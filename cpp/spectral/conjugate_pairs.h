// Complex eigenvectors of length 1, from the form in which they are computed.
#pragma once

#include <cmath>
#include <limits>

#include "base/matrix.h"

namespace householder::spectral {

// Scales a vector to length 1, with its largest element real and positive.
template <typename Real>
void normalize(std::complex<Real>* x, Int n) {
  Real bound = 0;
  for (Int i = 0; i < n; ++i)
    bound = std::max({bound, std::abs(x[i].real()), std::abs(x[i].imag())});
  if (!(bound > 0)) return;
  const double shrink = 1 / std::max<double>(bound, std::numeric_limits<double>::min());
  double sum = 0;
  double largest = 0;
  Int peak = 0;
  for (Int i = 0; i < n; ++i) {
    const double square = std::norm(Complex128(x[i]) * shrink);
    sum += square;
    if (square > largest) {
      largest = square;
      peak = i;
    }
  }
  const Complex128 turn = std::conj(Complex128(x[peak]) * shrink) / std::sqrt(largest * sum);
  for (Int i = 0; i < n; ++i) x[i] = std::complex<Real>(Complex128(x[i]) * shrink * turn);
  x[peak].imag(0);
}

// Writes the vectors from `begin` to `end`; the first of a conjugate pair also writes the second.
// In a real `found`, a pair's two columns hold the first vector's real and imaginary parts. A
// complex `found` may be `out` itself.
template <typename T, typename Value, typename Complex>
void writeUnitEigenvectors(const Dense<T>& found, const Value* values, const Dense<Complex>& out,
                           Int begin, Int end) {
  const Int n = out.cols;
  for (Int j = begin; j < end; ++j) {
    if (!kIsComplex<T> && values[j].imag() < 0) continue;
    const bool isPair = !kIsComplex<T> && j + 1 < n && values[j].imag() > 0;
    for (Int i = 0; i < n; ++i) {
      out(i, j) = isPair ? Complex(std::real(found(i, j)), std::real(found(i, j + 1)))
                         : Complex(found(i, j));
    }
    normalize(out.column(j), n);
    for (Int i = 0; isPair && i < n; ++i) out(i, j + 1) = std::conj(out(i, j));
  }
}

}  // namespace householder::spectral
