// Arithmetic on single elements of any dtype. Integers wrap, which C++'s signed operators do not.
#pragma once

#include <cstdint>
#include <type_traits>

#include "binding/types.h"

namespace householder {

template <typename T>
constexpr bool kIsFloating = std::is_floating_point_v<Lane<T>>;

// An unsigned type that holds a T and is not promoted to int.
template <typename T>
using Modular = std::conditional_t<sizeof(T) <= 4, std::uint32_t, std::uint64_t>;

template <typename T>
T plus(T a, T b) {
  if constexpr (kIsFloating<T>) {
    return a + b;
  } else {
    return static_cast<T>(static_cast<Modular<T>>(a) + static_cast<Modular<T>>(b));
  }
}

inline Int128 plus(Int128 a, Int128 b) {
  const std::uint64_t low = a.low + b.low;
  return {low, plus(plus(a.high, b.high), static_cast<std::int64_t>(low < a.low))};
}

// A complex product is the plain formula, as in BLAS and lib/ops, not C's search for infinities.
template <typename T>
T times(T a, T b) {
  if constexpr (kIsComplex<T>) {
    return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
  } else if constexpr (kIsFloating<T>) {
    return a * b;
  } else {
    return static_cast<T>(static_cast<Modular<T>>(a) * static_cast<Modular<T>>(b));
  }
}

// The upper half of a 128-bit product.
inline std::uint64_t upperProduct(std::uint64_t a, std::uint64_t b) {
#ifdef __SIZEOF_INT128__
  return static_cast<std::uint64_t>((static_cast<unsigned __int128>(a) * b) >> 64U);
#else
  constexpr std::uint64_t kHalf = 0xffffffff;
  const std::uint64_t first = (a >> 32U) * (b & kHalf) + (((a & kHalf) * (b & kHalf)) >> 32U);
  const std::uint64_t second = (a & kHalf) * (b >> 32U) + (first & kHalf);
  return (a >> 32U) * (b >> 32U) + (first >> 32U) + (second >> 32U);
#endif
}

inline Int128 times(Int128 a, Int128 b) {
  const std::uint64_t high = upperProduct(a.low, b.low) +
                             a.low * static_cast<std::uint64_t>(b.high) +
                             static_cast<std::uint64_t>(a.high) * b.low;
  return {a.low * b.low, static_cast<std::int64_t>(high)};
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

}  // namespace householder
