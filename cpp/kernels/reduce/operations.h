// What each reduction makes of one element (`term`), and of two partial results (`combine`).
#pragma once

#include <cmath>
#include <cstring>
#include <limits>

#include "kernels/arithmetic.h"

namespace householder {

enum class ValueReduction { Sum, Product, Min, Max };
enum class MagnitudeReduction { AbsSum, AbsMin, AbsMax };

// Single precision accumulates in double, as it does in JavaScript.
template <typename T>
using Wide =
    std::conditional_t<kIsComplex<T>, Complex128, std::conditional_t<kIsFloating<T>, double, T>>;

// Math.min without a branch. The two selections differ only for a NaN or zeros of both signs, and
// the union of their bits is then NaN or -0.
inline double lesser(double a, double b) {
  const double first = a < b ? a : b;
  const double second = b < a ? b : a;
  std::uint64_t bits = 0;
  std::uint64_t moreBits = 0;
  std::memcpy(&bits, &first, sizeof bits);
  std::memcpy(&moreBits, &second, sizeof bits);
  bits |= moreBits;
  double result = 0;
  std::memcpy(&result, &bits, sizeof bits);
  return result;
}

template <typename T>
T extremeValue(bool isHighest) {
  if constexpr (std::is_same_v<T, Int128>) {
    return {isHighest ? ~std::uint64_t{0} : 0, extremeValue<std::int64_t>(isHighest)};
  } else if constexpr (kIsFloating<T>) {
    return (isHighest ? 1 : -1) * std::numeric_limits<T>::infinity();
  } else {
    return isHighest ? std::numeric_limits<T>::max() : std::numeric_limits<T>::min();
  }
}

template <typename Value>
struct Summing {
  using Total = Value;
  static Total identity() { return {}; }
  static Total combine(Total a, Total b) { return plus(a, b); }
};

template <typename T>
struct Sum : Summing<Wide<T>> {
  static Wide<T> term(T value) { return Wide<T>(value); }
};

template <typename T>
struct AbsSum : Summing<double> {
  static double term(T value) { return magnitudeOf(value); }
};

// Sums |scale · value − centre|².
template <typename T>
struct Squares : Summing<double> {
  static double term(T value, double scale, Wide<T> centre) {
    const Wide<T> deviation = Wide<T>(value) * scale - centre;
    const double real = std::real(deviation);
    const double imaginary = std::imag(deviation);
    return kIsComplex<T> ? real * real + imaginary * imaginary : real * real;
  }
};

template <typename Value, bool IsMax>
struct Selecting {
  using Total = Value;
  static Total identity() { return extremeValue<Total>(!IsMax); }
  static Total combine(Total a, Total b) {
    if constexpr (kIsFloating<Total>) {
      return IsMax ? -lesser(-a, -b) : lesser(a, b);
    } else {
      return isLess(a, b) == IsMax ? b : a;
    }
  }
};

template <typename T, bool IsMax>
struct Extreme : Selecting<Wide<T>, IsMax> {
  static Wide<T> term(T value) { return value; }
};

template <typename T, bool IsMax>
struct AbsExtreme {
  using Total = Magnitude<T>;
  using Order = Selecting<Total, IsMax>;

  // Adding the lowest value turns the unsigned order into the signed one, and back.
  static Total flip(Total value) {
    if constexpr (kIsFloating<T>) {
      return value;
    } else {
      return plus(value, extremeValue<T>(false));
    }
  }
  static Total identity() { return flip(Order::identity()); }
  static Total combine(Total a, Total b) { return flip(Order::combine(flip(a), flip(b))); }
  static Total term(T value) { return magnitudeOf(value); }
};

}  // namespace householder
