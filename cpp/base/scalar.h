// Functions of one real or complex number.
#pragma once

#include <cmath>

#include "base/types.h"

namespace householder {

template <typename T>
T conjugate(T value) {
  if constexpr (kIsComplex<T>) {
    return std::conj(value);
  } else {
    return value;
  }
}

// |re| + |im|, as LAPACK's cabs1: within a factor of √2 of the modulus, and far cheaper.
template <typename T>
Lane<T> abs1(T value) {
  if constexpr (kIsComplex<T>) {
    return std::abs(value.real()) + std::abs(value.imag());
  } else {
    return std::abs(value);
  }
}

// NaN if either part is. Only squares that leave the safe range need the slow hypot.
inline double modulus(Complex128 z) {
  const double square = z.real() * z.real() + z.imag() * z.imag();
  return square < 1e-290 || square > 1e290 ? std::hypot(z.real(), z.imag()) : std::sqrt(square);
}

}  // namespace householder
