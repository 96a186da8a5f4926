#include "kernels/magnitudes.h"

#include <algorithm>
#include <array>

#include "kernels/arithmetic.h"
#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/magnitudes.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace householder::HWY_NAMESPACE {
namespace {

// Independent sums, as many on every instruction set, which the compiler keeps in vector registers.
constexpr Int kSums = 16;
constexpr Int kFewSums = 4;

template <typename T>
HWY_INLINE double sumOfReals(const T* __restrict x, Int count, double* __restrict rowSums) {
  for (Int i = 0; rowSums != nullptr && i < count; ++i) rowSums[i] += std::abs(x[i]);
  double rest = 0;
  for (Int i = count / kFewSums * kFewSums; i < count; ++i) rest += std::abs(x[i]);
  if (count < kFewSums) return rest;
  std::array<double, kSums> sums{};
  Int i = 0;
  for (; i + kSums <= count; i += kSums) {
#pragma GCC unroll 1
    for (Int lane = 0; lane < kSums; ++lane) sums[lane] += std::abs(x[i + lane]);
  }
  std::array<double, kFewSums> few{};
  for (; i + kFewSums <= count; i += kFewSums) {
#pragma GCC unroll 1
    for (Int lane = 0; lane < kFewSums; ++lane) few[lane] += std::abs(x[i + lane]);
  }
#pragma GCC unroll 1
  for (Int lane = 0; lane < kFewSums; ++lane) {
    few[lane] += (sums[lane] + sums[lane + 4]) + (sums[lane + 8] + sums[lane + 12]);
  }
  return ((few[0] + few[2]) + (few[1] + few[3])) + rest;
}

template <typename T>
HWY_INLINE double sumOfModuli(const T* x, Int count, double* rowSums) {
  constexpr Int kChunk = 256;
  std::array<double, kChunk> sizes;
  double total = 0;
  for (Int first = 0; first < count; first += kChunk) {
    const Int length = std::min(kChunk, count - first);
    const auto* parts = reinterpret_cast<const Lane<T>*>(x + first);
    Int outOfRange = 0;
    for (Int i = 0; i < length; ++i) {
      const double re = parts[2 * i];
      const double im = parts[2 * i + 1];
      sizes[i] = std::sqrt(re * re + im * im);
      const double bound = std::abs(re) + std::abs(im);
      outOfRange += static_cast<Int>(bound > 1e140) + static_cast<Int>(bound < 1e-140) -
                    static_cast<Int>(bound == 0);
    }
    for (Int i = 0; outOfRange > 0 && i < length; ++i) sizes[i] = magnitudeOf(x[first + i]);
    total += sumOfReals(sizes.data(), length, rowSums == nullptr ? nullptr : rowSums + first);
  }
  return total;
}

}  // namespace

double magnitudesS(const float* x, Int count, double* sums) { return sumOfReals(x, count, sums); }
double magnitudesD(const double* x, Int count, double* sums) { return sumOfReals(x, count, sums); }
double magnitudesC(const Complex64* x, Int count, double* sums) {
  return sumOfModuli(x, count, sums);
}
double magnitudesZ(const Complex128* x, Int count, double* sums) {
  return sumOfModuli(x, count, sums);
}

}  // namespace householder::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace householder {

HWY_EXPORT(magnitudesS);
HWY_EXPORT(magnitudesD);
HWY_EXPORT(magnitudesC);
HWY_EXPORT(magnitudesZ);

template <typename T>
double sumOfMagnitudes(const T* x, Int count, double* rowSums) {
  if constexpr (std::is_same_v<T, float>) {
    return HWY_DYNAMIC_DISPATCH(magnitudesS)(x, count, rowSums);
  } else if constexpr (std::is_same_v<T, double>) {
    return HWY_DYNAMIC_DISPATCH(magnitudesD)(x, count, rowSums);
  } else if constexpr (std::is_same_v<T, Complex64>) {
    return HWY_DYNAMIC_DISPATCH(magnitudesC)(x, count, rowSums);
  } else {
    return HWY_DYNAMIC_DISPATCH(magnitudesZ)(x, count, rowSums);
  }
}

template double sumOfMagnitudes(const float*, Int, double*);
template double sumOfMagnitudes(const double*, Int, double*);
template double sumOfMagnitudes(const Complex64*, Int, double*);
template double sumOfMagnitudes(const Complex128*, Int, double*);

}  // namespace householder
#endif
