// exp, log and tanh, the commonest elementary functions in whole programs. Inlined into a loop and
// free of special cases, they are several times faster than SLEEF's, and likewise within 1 ulp.
// SLEEF takes the arguments that they do not, and all where there is no fused multiply-add.
#if defined(HOUSEHOLDER_SIMD_EXP_LOG_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef HOUSEHOLDER_SIMD_EXP_LOG_INL_H
#undef HOUSEHOLDER_SIMD_EXP_LOG_INL_H
#else
#define HOUSEHOLDER_SIMD_EXP_LOG_INL_H
#endif

#include <array>
#include <limits>

#include "simd/maths-inl.h"

HWY_BEFORE_NAMESPACE();
namespace householder::HWY_NAMESPACE::maths {

template <typename T>
struct Format {
  using Limits = std::numeric_limits<T>;
  static constexpr bool kIsSingle = sizeof(T) == 4;
  static constexpr int kFractionBits = Limits::digits - 1;
  // ln 2 in two parts, of which the first times any exponent is exact.
  static constexpr T kLn2High = kIsSingle ? 0x1.62e4p-1 : 0x1.62e42feep-1;
  static constexpr T kLn2Low = kIsSingle ? 0x1.7f7d1cf79abcap-20 : 0x1.a39ef35793c76p-33;
  // Adding this rounds to an integer, and leaves that as a biased exponent in the lowest bits.
  static constexpr T kShifter = T{1.5} / Limits::epsilon() + (Limits::max_exponent - 1);
  // Up to here e^x and e^−x are normal numbers.
  static constexpr T kLargestExponent = kIsSingle ? 87 : 708;

  // (e^r − 1 − r) / r² = 1/2! + r/3! + …, for |r| ≤ ½ ln 2.
  static constexpr auto kExpSeries = [] {
    std::array<T, kIsSingle ? 7 : 12> series{};
    double factorial = 1;
    for (std::size_t k = 0; k < series.size(); ++k) {
      factorial *= static_cast<double>(k + 2);
      series[k] = static_cast<T>(1 / factorial);
    }
    return series;
  }();

  // (2 artanh s − 2s) / s³ = 2/3 + 2s²/5 + …, for |s| ≤ 3 − 2√2.
  static constexpr auto kLogSeries = [] {
    std::array<T, kIsSingle ? 5 : 10> series{};
    for (std::size_t k = 0; k < series.size(); ++k) series[k] = 2 / static_cast<T>(2 * k + 3);
    return series;
  }();
};

template <typename T>
HWY_INLINE Vector<T> constant(T value) {
  return hn::Set(Tag<T>(), value);
}

// Horner's rule on the odd and the even terms apart, which halves the chain of dependent steps.
template <typename T, std::size_t N>
HWY_INLINE Vector<T> polynomial(const std::array<T, N>& coefficients, Vector<T> x) {
  const Vector<T> square = x * x;
  Vector<T> sums[2];
#pragma GCC unroll 12
  for (std::size_t k = N; k > 0; --k) {
    const Vector<T> term = constant(coefficients[k - 1]);
    sums[(k - 1) % 2] = k + 2 > N ? term : hn::MulAdd(sums[(k - 1) % 2], square, term);
  }
  return hn::MulAdd(sums[1], x, sums[0]);
}

// e^x = scale · (1 + high + low), with a power of two for the scale.
template <typename T>
struct Exponential {
  Vector<T> scale, high, low;
};

template <typename T>
HWY_INLINE Exponential<T> exponential(Vector<T> x) {
  using F = Format<T>;
  const hn::RebindToUnsigned<Tag<T>> bits;
  const auto shifted = hn::MulAdd(x, constant<T>(1.4426950408889634), constant(F::kShifter));
  const auto k = shifted - constant(F::kShifter);
  const auto high = hn::NegMulAdd(k, constant(F::kLn2High), x);
  const auto r = hn::NegMulAdd(k, constant(F::kLn2Low), high);
  const auto low = hn::MulAdd(r * r, polynomial(F::kExpSeries, r), k * constant(-F::kLn2Low));
  const auto scale = hn::ShiftLeft<F::kFractionBits>(hn::BitCast(bits, shifted));
  return {hn::BitCast(Tag<T>(), scale), high, low};
}

template <typename T>
HWY_INLINE Vector<T> quickExp(Vector<T> x) {
  if constexpr (SLEEF_IS_SCALAR) return exp(x);
  const auto [scale, high, low] = exponential<T>(x);
  const auto result = hn::MulAdd(high + low, scale, scale);
  const auto isInside = hn::Le(hn::Abs(x), constant(Format<T>::kLargestExponent));
  if (HWY_LIKELY(hn::AllTrue(Tag<T>(), isInside))) return result;
  return hn::IfThenElse(isInside, result, exp(x));
}

// n / (n + 2) for n = e^2|x| − 1, with the rounding errors of n, the sum and the quotient put back.
template <typename T>
HWY_INLINE Vector<T> quickTanh(Vector<T> x) {
  if constexpr (SLEEF_IS_SCALAR) return tanh(x);
  // From here on the result rounds to 1.
  const auto limit = constant<T>(Format<T>::kIsSingle ? 10 : 20);
  const auto size = hn::IfThenElse(hn::Gt(hn::Abs(x), limit), limit, hn::Abs(x));
  const auto [scale, high, low] = exponential<T>(size + size);
  const auto whole = scale - constant<T>(1);
  const auto leading = hn::MulAdd(scale, high, whole);
  const auto rest = hn::MulAdd(scale, low, hn::MulAdd(scale, high, whole - leading));
  const auto n = leading + rest;
  const auto nError = leading - n + rest;
  const auto two = constant<T>(2);
  const auto sum = n + two;
  const auto sumError = hn::Max(n, two) - sum + hn::Min(n, two) + nError;
  const auto reciprocal = constant<T>(1) / sum;
  const auto quotient = n * reciprocal;
  const auto residual = hn::NegMulAdd(quotient, sumError, hn::NegMulAdd(quotient, sum, n) + nError);
  return hn::CopySign(hn::MulAdd(residual, reciprocal, quotient), x);
}

// With x = 2^k (1 + f) and s = f / (2 + f), ln(1 + f) = 2 artanh s = f − f²/2 + s (f²/2 + …).
template <typename T>
HWY_INLINE Vector<T> quickLog(Vector<T> x) {
  if constexpr (SLEEF_IS_SCALAR) return log(x);
  using F = Format<T>;
  const Tag<T> d;
  const hn::RebindToUnsigned<Tag<T>> bits;
  const auto one = hn::BitCast(bits, constant<T>(1));
  // This carries into the exponent from √2 on, so that 1 + f lies between √½ and √2.
  const auto carry = one - hn::BitCast(bits, constant<T>(0.7071067811865476));
  const auto biased = hn::ShiftRight<F::kFractionBits>(hn::BitCast(bits, x) + carry);
  const auto reduced = hn::BitCast(bits, x) - hn::ShiftLeft<F::kFractionBits>(biased) + one;
  const auto zeroShifted = hn::BitCast(bits, constant(T{1.5} / F::Limits::epsilon()));
  const auto k = hn::BitCast(d, zeroShifted + biased) - constant(F::kShifter);

  const auto f = hn::BitCast(d, reduced) - constant<T>(1);
  const auto s = f / (f + constant<T>(2));
  const auto halfSquare = constant<T>(0.5) * f * f;
  const auto series = hn::MulAdd(s * s, polynomial(F::kLogSeries, s * s), halfSquare);
  const auto small = hn::MulAdd(s, series, k * constant(F::kLn2Low)) - halfSquare;
  const auto result = hn::MulAdd(k, constant(F::kLn2High), f + small);
  const auto isInside =
      hn::And(hn::Ge(x, constant(F::Limits::min())), hn::Le(x, constant(F::Limits::max())));
  if (HWY_LIKELY(hn::AllTrue(d, isInside))) return result;
  return hn::IfThenElse(isInside, result, log(x));
}

}  // namespace householder::HWY_NAMESPACE::maths
HWY_AFTER_NAMESPACE();

#endif
