// Measures and scales rows and columns. Scale factors are powers of two, held as exponents, so they
// neither round nor overflow.
#include <array>
#include <climits>
#include <cmath>
#include <cstring>
#include <vector>

#include "factor/columns.h"
#include "generated/kernels/column_exponents.h"
#include "generated/kernels/largest_part.h"
#include "generated/kernels/normalize_columns.h"
#include "generated/kernels/rescale.h"
#include "kernels/copy.h"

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

// NaN wins.
template <typename Sizes>
double largestOf(const Sizes& sizes) {
  double largest = 0;
  for (const double size : sizes) largest = size > largest || std::isnan(size) ? size : largest;
  return largest;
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
double largerPart(T value) {
  return std::max<double>(std::abs(std::real(value)), std::abs(std::imag(value)));
}

// Exponents that are left out stand for zeros.
Int exponentAt(const std::int32_t* exponents, Int i) {
  return exponents == nullptr ? 0 : exponents[i];
}

template <typename T>
double lengthOf(const T* x, Int count) {
  double largest = 0;
  for (Int i = 0; i < count; ++i) largest = std::max(largest, largerPart(x[i]));
  const Int exponent = largest > 0 ? exponentOf(largest) : 0;
  double squares = 0;
  for (Int i = 0; i < count; ++i) {
    const Complex128 scaled =
        mapParts(Complex128(x[i]), [=](double part) { return timesPowerOfTwo(part, -exponent); });
    squares += scaled.real() * scaled.real() + scaled.imag() * scaled.imag();
  }
  return timesPowerOfTwo(std::sqrt(squares), exponent);
}

}  // namespace

template <typename T>
void rescale(const RescaleArgs<T>& args) {
  const Strided<T> a = args.a;
  for (Int j = 0; j < a.cols && a.rows > 0; ++j) {
    for (Int i = 0; i < a.rows; ++i) {
      const Int exponent = exponentAt(args.rows, i) + exponentAt(args.cols, j) + args.shift;
      a(i, j) = mapParts(a(i, j), [=](double x) { return timesPowerOfTwo(x, exponent); });
    }
  }
}

template <typename T>
void columnExponents(const ColumnExponentsArgs<T>& args) {
  const Strided<T> a = args.a;
  for (Int j = 0; j < a.cols; ++j) {
    Int largest = INT_MIN;
    for (Int i = 0; i < a.rows; ++i) {
      const double size = largerPart(a(i, j));
      if (size > 0) largest = std::max(largest, exponentOf(size) + exponentAt(args.rows, i));
    }
    args.cols[j] = largest == INT_MIN ? 0 : static_cast<LapackInt>(-largest);
  }
}

template <typename T>
void normalizeColumns(const NormalizeColumnsArgs<T>& args) {
  const Dense<T> a = args.a;
  for (Int j = 0; j < a.cols; ++j) {
    const double length = lengthOf(a.column(j), a.rows);
    args.lengths(j, 0) = static_cast<Lane<T>>(length);
    for (Int i = 0; i < a.rows && length > 0; ++i) {
      a(i, j) = mapParts(a(i, j), [=](double part) { return part / length; });
    }
  }
}

template <typename T>
LargestPartResult largestPart(const LargestPartArgs<T>& args) {
  const Strided<T> a = args.a;
  const Int grain = columnGrain(a.rows);
  if (a.cols <= grain) return {largestPartOf(a, args.isUpper)};
  std::vector<double> sizes(ceilDiv(a.cols, grain));
  parallelRanges(a.cols, grain, [&](Int left, Int right) {
    const Strided<T> columns = columnRange(a, left, right);
    const Int above = args.isUpper ? std::min(left, a.rows) : a.rows;
    const std::array parts{largestPartOf(rowRange(columns, 0, above), false),
                           largestPartOf(rowRange(columns, above, a.rows), true)};
    sizes[left / grain] = largestOf(parts);
  });
  return {largestOf(sizes)};
}

}  // namespace householder::factor
