// The operations on complex numbers. They follow lib/ops/elementwise/complexes.ts step by step,
// which the C library's would not, so that both give the same infinities, NaNs and zeros.
// This file is compiled for the baseline alone: given AVX2, GCC 12 fuses the multiplications of a
// complex product even when told not to.
#include <algorithm>
#include <cmath>
#include <limits>

#include "kernels/elementwise/operations.h"

namespace householder::elementwise {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kLargestExponent = 709;

bool isNegative(double x) { return std::signbit(x) && !std::isnan(x); }

// An even power of two that brings the larger part to where its square is a normal number.
double scaleFor(double x, double y) {
  const double larger = std::max(std::abs(x), std::abs(y));
  if (larger > 0x1p500) return 0x1p-600;
  return larger < 0x1p-500 ? 0x1p600 : 1;
}

// |z| times `scale`.
double scaledMagnitude(double x, double y, double scale) {
  if (std::isinf(x) || std::isinf(y)) return kInfinity;
  return std::sqrt((x * scale) * (x * scale) + (y * scale) * (y * scale));
}

// A product in which an exact zero wins over an infinity or NaN.
double times(double factor, double growth) {
  if (factor != 0) return factor * growth;
  return isNegative(growth) ? -factor : factor;
}

// factor · e^x, which can be finite where e^x is not.
double timesExp(double factor, double x) {
  if (!(x > kLargestExponent)) return times(factor, std::exp(x));
  const double root = std::exp(x / 2);
  return times(times(factor, root), root);
}

// a·cosh y + i·b·sinh y
Complex128 hyperbolic(double a, double b, double y) {
  if (y == 0) return {a, isNegative(b) ? -y : y};
  if (!(std::abs(y) > kLargestExponent)) return {times(a, std::cosh(y)), times(b, std::sinh(y))};
  return {timesExp(a / 2, std::abs(y)), timesExp(y < 0 ? -b / 2 : b / 2, std::abs(y))};
}

// (a + b·r) / denominator, where r = d / c may have underflowed.
double quotientPart(double a, double b, double c, double d) {
  const double r = d / c;
  const double denominator = c + d * r;
  if (r == 0) return (d == 0 ? a : a + d * (b / c)) / denominator;
  return b * r == 0 ? a / denominator + (b / denominator) * r : (a + b * r) / denominator;
}

double divisionScale(double x, double y) {
  const double larger = std::max(std::abs(x), std::abs(y));
  if (larger >= 0x1p1023) return 0.5;
  return larger < 0x1p-969 ? 0x1p106 : 1;
}

Complex128 quotient(Complex128 z, Complex128 w) {
  if (w.imag() == 0) return {z.real() / w.real(), z.imag() / w.real()};
  const double above = divisionScale(z.real(), z.imag());
  const double below = divisionScale(w.real(), w.imag());
  const double a = z.real() * above;
  const double b = z.imag() * above;
  const double c = w.real() * below;
  const double d = w.imag() * below;
  if (std::isinf(c) && std::isinf(d)) return {a / c + b / d, b / c - a / d};
  const double scale = below / above;
  if (std::abs(d) <= std::abs(c)) {
    return {quotientPart(a, b, c, d) * scale, quotientPart(b, -a, c, d) * scale};
  }
  return {quotientPart(b, a, d, c) * scale, quotientPart(-a, b, d, c) * scale};
}

Complex128 squareRoot(Complex128 z) {
  const double x = z.real();
  const double y = z.imag();
  if (std::isinf(y)) return {kInfinity, y};
  if (x == 0 && y == 0) return {0, y};
  const double scale = scaleFor(x, y);
  const double larger =
      std::sqrt((std::abs(x) * scale + scaledMagnitude(x, y, scale)) / 2) / std::sqrt(scale);
  const double smaller = y / (2 * larger);
  if (x >= 0) return {larger, smaller};
  return {std::abs(smaller), isNegative(y) ? -larger : larger};
}

Complex128 exponential(Complex128 z) {
  const double x = z.real();
  const double y = z.imag();
  if (std::isinf(x) && !std::isfinite(y)) return x < 0 ? Complex128{} : Complex128{x, y - y};
  return {timesExp(std::cos(y), x), timesExp(std::sin(y), x)};
}

Complex128 logarithm(Complex128 z) {
  const double x = z.real();
  const double y = z.imag();
  const double phase = std::atan2(y, x);
  const double scale = scaleFor(x, y);
  const double magnitude = scaledMagnitude(x, y, scale);
  if (scale == 1 && magnitude > 0.71 && magnitude < 1.73) {
    const double larger = std::max(std::abs(x), std::abs(y));
    const double smaller = std::min(std::abs(x), std::abs(y));
    return {std::log1p((larger - 1) * (larger + 1) + smaller * smaller) / 2, phase};
  }
  return {std::log(magnitude) - std::log(scale), phase};
}

Complex128 sine(Complex128 z) {
  return hyperbolic(std::sin(z.real()), std::cos(z.real()), z.imag());
}

Complex128 cosine(Complex128 z) {
  return hyperbolic(std::cos(z.real()), -std::sin(z.real()), z.imag());
}

Complex128 power(Complex128 z, double p) {
  if (p == 0) return 1;
  const double scale = scaleFor(z.real(), z.imag());
  const double scaled = scaledMagnitude(z.real(), z.imag(), scale);
  const double magnitude = scaled / scale;
  const bool isInRange = std::isnormal(magnitude) || scaled == 0 || std::abs(p) > 1;
  const double size = isInRange ? std::pow(magnitude, p) : std::pow(scaled, p) / std::pow(scale, p);
  const double angle = p * std::atan2(z.imag(), z.real());
  return {times(std::cos(angle), size), times(std::sin(angle), size)};
}

// Both precisions compute in double, and round once for each operation.
template <typename T>
void applyAs(DType real, Op op, const Block& block) {
  using Z = Complex128;
  const auto mul = [](Z z, Z w) {
    return Z{z.real() * w.real() - z.imag() * w.imag(), z.real() * w.imag() + z.imag() * w.real()};
  };
  // clang-format off
  switch (op) {
    case Op::Add: case Op::Sub: case Op::Neg: case Op::Copy:
      return applyToReals(real, op, {block.out, block.operands, 2 * block.rows, block.cols});
    case Op::Mul: return map<T>(block, mul);
    case Op::Div: return map<T>(block, quotient);
    case Op::MulReal: return map<T>(block, [](T z, T w) { return z * w.real(); });
    case Op::DivReal: return map<T>(block, [](T z, T w) { return z / w.real(); });
    case Op::Sqrt: return map<T>(block, [](Z z, Z) { return squareRoot(z); });
    case Op::Exp: return map<T>(block, [](Z z, Z) { return exponential(z); });
    case Op::Ln: return map<T>(block, [](Z z, Z) { return logarithm(z); });
    case Op::Sin: return map<T>(block, [](Z z, Z) { return sine(z); });
    case Op::Cos: return map<T>(block, [](Z z, Z) { return cosine(z); });
    case Op::Pow: return map<T>(block, [](Z z, Z p) { return power(z, p.real()); });
    default: refuseOperation();
  }
  // clang-format on
}

}  // namespace

void applyToComplexes(DType dtype, Op op, const Block& block) {
  if (dtype == DType::Complex64) return applyAs<Complex64>(DType::Float32, op, block);
  applyAs<Complex128>(DType::Float64, op, block);
}

}  // namespace householder::elementwise
