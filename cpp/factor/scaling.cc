// Scales rows and columns. Scale factors are powers of two, held as exponents, so they neither
// round nor overflow.
#include <climits>
#include <cmath>
#include <cstring>

#include "binding/extents.h"
#include "binding/matrices.h"
#include "binding/registry.h"

namespace householder::factor {
namespace {

constexpr Int kBias = 1023;
constexpr unsigned kFractionBits = 52;
constexpr Int kFarthestExponent = 1 << 14;

// ilogb and ldexp, with the usual case in line.
Int exponentOf(double positive) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &positive, sizeof bits);
  const auto biased = static_cast<Int>(bits >> kFractionBits);
  return biased == 0 ? std::ilogb(positive) : biased - kBias;
}

double timesPowerOfTwo(double value, Int exponent) {
  if (std::abs(exponent) >= kBias) {
    return std::ldexp(
        value, static_cast<int>(std::clamp(exponent, -kFarthestExponent, kFarthestExponent)));
  }
  const std::uint64_t bits = static_cast<std::uint64_t>(exponent + kBias) << kFractionBits;
  double power = 0;
  std::memcpy(&power, &bits, sizeof power);
  return value * power;
}

template <typename T, typename Map>
T mapParts(T value, Map map) {
  if constexpr (kIsComplex<T>) {
    return {static_cast<Lane<T>>(map(value.real())), static_cast<Lane<T>>(map(value.imag()))};
  } else {
    return static_cast<T>(map(value));
  }
}

template <typename T>
double largestPart(T value) {
  return std::max<double>(std::abs(std::real(value)), std::abs(std::imag(value)));
}

// An exponent for each row or column. An empty array stands for zeros.
struct Exponents {
  Exponents(Call& call, const char* name, Int count) : array(call.array<LapackInt>(name)) {
    if (array.length != 0) requireLength(name, array.length, count);
  }
  Int operator[](Int i) const { return array.length == 0 ? 0 : array.data[i]; }

  Array<LapackInt> array;
};

// rescale(dtype, a, rows, cols, shift) multiplies a(i, j) by 2^(rows[i] + cols[j] + shift).
void rescale(Call& call) {
  withFloatType(call.floatDType(), [&](auto zero) {
    using T = decltype(zero);
    const Strided<T> a = call.strided<T>("a");
    const Exponents rows(call, "rows", a.rows);
    const Exponents cols(call, "cols", a.cols);
    const Int shift = call.integer("shift");
    call.run(a.size(), [=](Outputs&) {
      for (Int j = 0; j < a.cols && a.rows > 0; ++j) {
        for (Int i = 0; i < a.rows; ++i) {
          const Int exponent = rows[i] + cols[j] + shift;
          a(i, j) = mapParts(a(i, j), [=](double x) { return timesPowerOfTwo(x, exponent); });
        }
      }
    });
  });
}

// columnExponents(dtype, a, rows, cols) finds for each column the exponent that, after `rows`,
// brings its largest element into [1, 2); 0 for a column of zeros.
void columnExponents(Call& call) {
  withFloatType(call.floatDType(), [&](auto zero) {
    using T = decltype(zero);
    const Strided<T> a = call.strided<T>("a");
    const Exponents rows(call, "rows", a.rows);
    const Array<LapackInt> cols = call.array<LapackInt>("cols");
    requireLength("cols", cols.length, a.cols);
    call.run(a.size(), [=](Outputs&) {
      for (Int j = 0; j < a.cols; ++j) {
        Int largest = INT_MIN;
        for (Int i = 0; i < a.rows; ++i) {
          const double size = largestPart(a(i, j));
          if (size > 0) largest = std::max(largest, exponentOf(size) + rows[i]);
        }
        cols.data[j] = largest == INT_MIN ? 0 : static_cast<LapackInt>(-largest);
      }
    });
  });
}

template <typename T>
double lengthOf(const T* x, Int count) {
  double largest = 0;
  for (Int i = 0; i < count; ++i) largest = std::max(largest, largestPart(x[i]));
  const Int exponent = largest > 0 ? exponentOf(largest) : 0;
  double squares = 0;
  for (Int i = 0; i < count; ++i) {
    const Complex128 scaled =
        mapParts(Complex128(x[i]), [=](double part) { return timesPowerOfTwo(part, -exponent); });
    squares += scaled.real() * scaled.real() + scaled.imag() * scaled.imag();
  }
  return timesPowerOfTwo(std::sqrt(squares), exponent);
}

// normalizeColumns(dtype, a, lengths) divides each column but those of zeros by its 2-norm, which
// it writes to the real column `lengths`.
void normalizeColumns(Call& call) {
  withFloatType(call.floatDType(), [&](auto zero) {
    using T = decltype(zero);
    const Strided<T> a = readColumnMajor<T>(call, "a");
    const Strided<Lane<T>> lengths = call.strided<Lane<T>>("lengths");
    requireShape("lengths", lengths, a.cols, 1);
    call.run(a.size(), [=](Outputs&) {
      for (Int j = 0; j < a.cols; ++j) {
        const double length = lengthOf(a.data + j * a.colStride, a.rows);
        lengths(j, 0) = static_cast<Lane<T>>(length);
        for (Int i = 0; i < a.rows && length > 0; ++i) {
          a(i, j) = mapParts(a(i, j), [=](double part) { return part / length; });
        }
      }
    });
  });
}

const Registration rescaleRoutine("rescale", rescale);
const Registration exponentsRoutine("columnExponents", columnExponents);
const Registration normalizeRoutine("normalizeColumns", normalizeColumns);

}  // namespace
}  // namespace householder::factor
