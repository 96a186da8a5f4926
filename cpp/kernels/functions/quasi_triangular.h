// Schur forms: upper triangular matrices that, if real, have a 2×2 block for each conjugate pair.
#pragma once

#include <cmath>

#include "base/matrix.h"

namespace householder::functions {

// The functions whose band has closed formulas.
enum class BandFunction { Exp, Log, RootMinusOne };

// Whether rows i and i + 1 hold a 2×2 block. Any i may be asked about.
template <typename T>
bool startsPair(const Dense<T>& t, Int i) {
  return !kIsComplex<T> && i >= 0 && i + 1 < t.rows && t(i + 1, i) != T{};
}

// A row near the middle of a matrix of order 2 or more, at which no 2×2 block is cut.
template <typename T>
Int splitPoint(const Dense<T>& t) {
  const Int middle = t.rows / 2;
  return startsPair(t, middle - 1) ? std::min(middle + 1, t.rows - 1) : middle;
}

// The value as a T. A real type drops the imaginary part.
template <typename T>
T narrowed(Complex128 value) {
  if constexpr (kIsComplex<T>) {
    return T(value);
  } else {
    return static_cast<T>(value.real());
  }
}

// Writes f of the diagonal block at row i of `t` into `result`, which may be `t`. Returns the
// block's order. A 2×2 block must have equal diagonal elements, as LAPACK leaves it: it is then
// Re λ + Im λ·J with J² = −I, and behaves as the complex number λ.
template <typename T, typename Function>
Int applyToBlock(const Dense<T>& t, Int i, const Dense<T>& result, Function f) {
  if (!startsPair(t, i)) {
    result(i, i) = narrowed<T>(f(Complex128(t(i, i))));
    return 1;
  }
  const double above = std::real(t(i, i + 1));
  const double below = std::real(t(i + 1, i));
  const double imaginary = std::sqrt(std::abs(above)) * std::sqrt(std::abs(below));
  const Complex128 value = f(Complex128(std::real(t(i, i)), imaginary));
  result(i, i) = result(i + 1, i + 1) = narrowed<T>(value.real());
  result(i, i + 1) = narrowed<T>(above / imaginary * value.imag());
  result(i + 1, i) = narrowed<T>(below / imaginary * value.imag());
  return 2;
}

}  // namespace householder::functions
