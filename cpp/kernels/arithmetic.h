// Arithmetic on single elements of any dtype. Integers wrap, which C++'s signed operators do not.
#pragma once

#include <cmath>
#include <cstdint>
#include <type_traits>

#include "base/scalar.h"
#include "kernels/elementwise/integers.h"

namespace householder {

template <typename T>
constexpr bool kIsFloating = std::is_floating_point_v<Lane<T>>;

template <typename T>
T plus(T a, T b) {
  if constexpr (kIsFloating<T>) {
    return a + b;
  } else {
    return elementwise::integers::add(a, b);
  }
}

// A complex product is the plain formula, as in BLAS and lib/ops, not C's search for infinities.
template <typename T>
T times(T a, T b) {
  if constexpr (kIsComplex<T>) {
    return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
  } else if constexpr (kIsFloating<T>) {
    return a * b;
  } else {
    return elementwise::integers::mul(a, b);
  }
}

// A small integer as a T.
template <typename T>
T fromInteger(int value) {
  if constexpr (std::is_same_v<T, Int128>) {
    return {static_cast<std::uint64_t>(value), value < 0 ? -1 : 0};
  } else {
    return T(static_cast<Lane<T>>(value));
  }
}

template <typename T>
bool isLess(T a, T b) {
  return a < b;
}

inline bool isLess(Int128 a, Int128 b) {
  return a.high != b.high ? a.high < b.high : a.low < b.low;
}

// An integer's magnitude is kept in its own type, and read as unsigned.
template <typename T>
using Magnitude = std::conditional_t<kIsFloating<T>, double, T>;

template <typename T>
Magnitude<T> magnitudeOf(T value) {
  if constexpr (kIsComplex<T>) {
    return modulus(Complex128(value));
  } else if constexpr (kIsFloating<T>) {
    return std::abs(value);
  } else {
    return isLess(value, T{}) ? times(value, fromInteger<T>(-1)) : value;
  }
}

}  // namespace householder
