#include "spectral/reduce/passes.h"

#include "kernels/blas.h"
#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "spectral/reduce/passes.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace householder::spectral::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// Columns from `j`: kDots of one matrix and kSums of the other, which may be the very same. For
// complex numbers each product is two real ones, so that no element of a matrix is shuffled.
template <int kDots, int kSums, bool kSame, typename T>
HWY_INLINE void passGroup(const Dots<T>& dots, const Sum<T>& sum, Int j) {
  using Real = Lane<T>;
  const hn::ScalableTag<Real> d;
  using Vector = decltype(hn::Zero(d));
  const auto* dotted = reinterpret_cast<const Real*>(kDots > 0 ? dots.a.column(j) : nullptr);
  const auto* summed = reinterpret_cast<const Real*>(kSums > 0 ? sum.a.column(j) : nullptr);
  const auto* x = reinterpret_cast<const Real*>(dots.x);
  auto* y = reinterpret_cast<Real*>(sum.y);
  const Int rows = kParts<T> * dots.a.rows;
  const Int dottedLeading = kParts<T> * dots.a.colStride;
  const Int summedLeading = kParts<T> * sum.a.colStride;
  Vector totals[kDots + 1][2];
  Vector weights[kSums + 1][2];
  for (int k = 0; k < kDots; ++k) totals[k][0] = totals[k][1] = hn::Zero(d);
  for (int k = 0; k < kSums; ++k) {
    weights[k][0] = hn::Set(d, std::real(sum.x[j + k]));
    weights[k][1] = hn::Set(d, std::imag(sum.x[j + k]));
  }
  const auto timesMinusI = [&](Vector v) HWY_ATTR {
    const Vector swapped = hn::Reverse2(d, v);
    return hn::OddEven(hn::Neg(swapped), swapped);
  };

  constexpr int kColumns = std::max(kDots, kSums);
  for (Int i = 0; i < rows; i += static_cast<Int>(hn::Lanes(d))) {
    Vector xs[2] = {kDots > 0 ? hn::LoadU(d, x + i) : hn::Zero(d), hn::Zero(d)};
    Vector ys[2] = {kSums > 0 ? hn::LoadU(d, y + i) : hn::Zero(d), hn::Zero(d)};
    if constexpr (kIsComplex<T>) xs[1] = timesMinusI(xs[0]);
    for (int k = 0; k < kColumns; ++k) {
      Vector a = kDots > 0 ? hn::LoadU(d, dotted + k * dottedLeading + i) : hn::Zero(d);
      for (int p = 0; kDots > 0 && p < kParts<T>; ++p)
        totals[k][p] = hn::MulAdd(a, xs[p], totals[k][p]);
      if constexpr (kSums > 0 && !kSame) a = hn::LoadU(d, summed + k * summedLeading + i);
      for (int p = 0; kSums > 0 && p < kParts<T>; ++p) ys[p] = hn::MulAdd(a, weights[k][p], ys[p]);
    }
    if constexpr (kIsComplex<T>) ys[0] = ys[0] - timesMinusI(ys[1]);
    if constexpr (kSums > 0) hn::StoreU(ys[0], d, y + i);
  }
  for (int k = 0; k < kDots; ++k) {
    auto* total = reinterpret_cast<Real*>(dots.y + j + k);
    for (int p = 0; p < kParts<T>; ++p) total[p] = hn::GetLane(hn::SumOfLanes(d, totals[k][p]));
  }
}

template <typename T>
HWY_INLINE void passVectors(const Dots<T>& dots, const Sum<T>& sum) {
  constexpr int kGroup = 4;
  const Int paired = std::min(dots.a.cols, sum.a.cols) / kGroup * kGroup;
  for (Int j = 0; j < paired; j += kGroup) {
    if (dots.a.data == sum.a.data) {
      passGroup<kGroup, kGroup, true>(dots, sum, j);
    } else {
      passGroup<kGroup, kGroup, false>(dots, sum, j);
    }
  }
  Int j = paired;
  for (; j + kGroup <= dots.a.cols; j += kGroup) passGroup<kGroup, 0, false>(dots, sum, j);
  for (; j < dots.a.cols; ++j) passGroup<1, 0, false>(dots, sum, j);
  for (j = paired; j + kGroup <= sum.a.cols; j += kGroup) passGroup<0, kGroup, false>(dots, sum, j);
  for (; j < sum.a.cols; ++j) passGroup<0, 1, false>(dots, sum, j);
}

template <typename T>
HWY_INLINE void passAny(const Dots<T>& dots, const Sum<T>& sum) {
  if constexpr (hn::MaxLanes(hn::ScalableTag<Lane<T>>()) > 1) {
    passVectors(dots, sum);
  } else {
    // BLAS has vector kernels for processors on which ours would have one lane.
    const auto column = [](const T* x, Int length) { return asColumn(const_cast<T*>(x), length); };
    const Int rows = dots.a.rows;
    gemm<T>(kAdjoint<T>, 'N', 1, dots.a, column(dots.x, rows), 0, asColumn(dots.y, dots.a.cols));
    gemm<T>('N', 'N', 1, sum.a, column(sum.x, sum.a.cols), 1, asColumn(sum.y, rows));
  }
}

void passS(const Dots<float>& dots, const Sum<float>& sum) { passAny(dots, sum); }
void passD(const Dots<double>& dots, const Sum<double>& sum) { passAny(dots, sum); }
void passC(const Dots<Complex64>& dots, const Sum<Complex64>& sum) { passAny(dots, sum); }
void passZ(const Dots<Complex128>& dots, const Sum<Complex128>& sum) { passAny(dots, sum); }

}  // namespace householder::spectral::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace householder::spectral {

HWY_EXPORT(passS);
HWY_EXPORT(passD);
HWY_EXPORT(passC);
HWY_EXPORT(passZ);

template <typename T>
void pass(const Dots<T>& dots, const Sum<T>& sum) {
  if constexpr (std::is_same_v<T, float>) HWY_DYNAMIC_DISPATCH(passS)(dots, sum);
  if constexpr (std::is_same_v<T, double>) HWY_DYNAMIC_DISPATCH(passD)(dots, sum);
  if constexpr (std::is_same_v<T, Complex64>) HWY_DYNAMIC_DISPATCH(passC)(dots, sum);
  if constexpr (std::is_same_v<T, Complex128>) HWY_DYNAMIC_DISPATCH(passZ)(dots, sum);
}

template void pass(const Dots<float>&, const Sum<float>&);
template void pass(const Dots<double>&, const Sum<double>&);
template void pass(const Dots<Complex64>&, const Sum<Complex64>&);
template void pass(const Dots<Complex128>&, const Sum<Complex128>&);

}  // namespace householder::spectral
#endif
