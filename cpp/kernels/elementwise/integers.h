// Integer arithmetic that wraps, for every width.
#pragma once

#include <hwy/base.h>

#include <cstdint>
#include <type_traits>

#include "kernels/elementwise/operations.h"

namespace householder::elementwise::integers {

// Unsigned, and no narrower than int, to which it would be promoted and could then overflow.
template <typename T>
auto widened(T x) {
  return static_cast<std::common_type_t<std::make_unsigned_t<T>, unsigned>>(x);
}

template <typename T>
T add(T x, T y) {
  return static_cast<T>(widened(x) + widened(y));
}

template <typename T>
T sub(T x, T y) {
  return static_cast<T>(widened(x) - widened(y));
}

template <typename T>
T mul(T x, T y) {
  return static_cast<T>(widened(x) * widened(y));
}

template <typename T>
T div(T x, T y) {
  if (y == 0) throw DivisionByZero{};
  // The processor traps on the least value over -1.
  return y == -1 ? sub(T{0}, x) : static_cast<T>(x / y);
}

inline Int128 add(Int128 x, Int128 y) {
  const std::uint64_t low = x.low + y.low;
  return {low, add(add(x.high, y.high), std::int64_t{low < x.low})};
}

inline Int128 sub(Int128 x, Int128 y) {
  return {x.low - y.low, sub(sub(x.high, y.high), std::int64_t{x.low < y.low})};
}

inline Int128 mul(Int128 x, Int128 y) {
  std::uint64_t carry = 0;
  const std::uint64_t low = hwy::Mul128(x.low, y.low, &carry);
  const std::uint64_t high = carry + x.low * widened(y.high) + widened(x.high) * y.low;
  return {low, static_cast<std::int64_t>(high)};
}

// Long division, with both read as unsigned and at most 2^127.
inline Int128 divideMagnitudes(Int128 x, Int128 y) {
  if (y.low == 0 && y.high == 0) throw DivisionByZero{};
  if (x.high == 0 && y.high == 0) return {x.low / y.low, 0};
  Int128 quotient{};
  Int128 remainder{};
  for (int bit = 0; bit < 128; ++bit) {
    remainder = add(remainder, remainder);
    remainder.low |= x.high < 0 ? 1 : 0;
    x = add(x, x);
    quotient = add(quotient, quotient);
    const bool fits = remainder.high == y.high ? remainder.low >= y.low
                                               : widened(remainder.high) > widened(y.high);
    if (fits) {
      remainder = sub(remainder, y);
      quotient.low |= 1;
    }
  }
  return quotient;
}

inline Int128 div(Int128 x, Int128 y) {
  const auto negatedIf = [](bool negate, Int128 z) { return negate ? sub(Int128{}, z) : z; };
  const Int128 quotient = divideMagnitudes(negatedIf(x.high < 0, x), negatedIf(y.high < 0, y));
  return negatedIf((x.high < 0) != (y.high < 0), quotient);
}

}  // namespace householder::elementwise::integers
