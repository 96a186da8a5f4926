// Element types, and the dispatch from a dtype's code to a template.
#pragma once

#include <complex>
#include <cstdint>
#include <limits>
#include <type_traits>

namespace householder {

// Sizes and their products are computed in 64 bits, then narrowed for LAPACK after a check.
using Int = std::int64_t;
using LapackInt = std::int32_t;
constexpr Int kMaxLapackInt = std::numeric_limits<LapackInt>::max();

// How many pieces of at most `most` it takes to cover `length`.
inline Int ceilDiv(Int length, Int most) { return (length + most - 1) / most; }

using Complex64 = std::complex<float>;
using Complex128 = std::complex<double>;

// Two's complement, low word first, as stored in a BigInt64Array.
struct Int128 {
  std::uint64_t low;
  std::int64_t high;
};

// The order matches the codes in lib/core/dtype.ts.
enum class DType { Float32, Float64, Complex64, Complex128, Int8, Int16, Int32, Int64, Int128 };

// The element of the typed array that stores a T.
template <typename T>
struct LaneOf {
  using Type = T;
};
template <typename T>
struct LaneOf<std::complex<T>> {
  using Type = T;
};
template <>
struct LaneOf<Int128> {
  using Type = std::int64_t;
};
template <typename T>
using Lane = typename LaneOf<T>::Type;

template <typename T>
constexpr bool kIsComplex = std::is_same_v<T, Complex64> || std::is_same_v<T, Complex128>;

// The real numbers in a floating T.
template <typename T>
constexpr Int kParts = kIsComplex<T> ? 2 : 1;

// Calls `body` with a zero of the dtype's C++ type. `dtype` must be a floating one.
template <typename Body>
void withFloatType(DType dtype, Body&& body) {
  switch (dtype) {
    case DType::Float32:
      return body(float{});
    case DType::Float64:
      return body(double{});
    case DType::Complex64:
      return body(Complex64{});
    default:
      return body(Complex128{});
  }
}

// Calls `body` with a zero of the dtype's C++ type.
template <typename Body>
void withType(DType dtype, Body&& body) {
  switch (dtype) {
    case DType::Int8:
      return body(std::int8_t{});
    case DType::Int16:
      return body(std::int16_t{});
    case DType::Int32:
      return body(std::int32_t{});
    case DType::Int64:
      return body(std::int64_t{});
    case DType::Int128:
      return body(Int128{});
    default:
      return withFloatType(dtype, body);
  }
}

}  // namespace householder
