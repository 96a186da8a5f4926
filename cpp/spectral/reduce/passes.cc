#include "spectral/reduce/passes.h"

#include "factor/blas.h"
#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "spectral/reduce/passes.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace householder::spectral::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// Columns from `j`: kDots of one matrix and kSums of the other, which may be the very same.
template <int kDots, int kSums, bool kSame, typename T>
HWY_INLINE void passGroup(const Dots<T>& dots, const Sum<T>& sum, Int j) {
  const hn::ScalableTag<T> d;
  using Vector = decltype(hn::Zero(d));
  const T* HWY_RESTRICT dotted = kDots > 0 ? dots.a.column(j) : nullptr;
  const T* HWY_RESTRICT summed = kSums > 0 ? sum.a.column(j) : nullptr;
  const T* HWY_RESTRICT x = dots.x;
  T* HWY_RESTRICT y = sum.y;
  const Int rows = dots.a.rows;
  const Int dottedLeading = dots.a.leading;
  const Int summedLeading = sum.a.leading;
  Vector totals[kDots + 1];
  Vector weights[kSums + 1];
  for (int k = 0; k < kDots; ++k) totals[k] = hn::Zero(d);
  for (int k = 0; k < kSums; ++k) weights[k] = hn::Set(d, sum.x[j + k]);

  for (Int i = 0; i < rows; i += static_cast<Int>(hn::Lanes(d))) {
    const Vector xs = kDots > 0 ? hn::LoadU(d, x + i) : hn::Zero(d);
    Vector ys = kSums > 0 ? hn::LoadU(d, y + i) : hn::Zero(d);
    for (int k = 0; k < std::max(kDots, kSums); ++k) {
      Vector entries = hn::Zero(d);
      if constexpr (kDots > 0) {
        entries = hn::LoadU(d, dotted + k * dottedLeading + i);
        totals[k] = hn::MulAdd(entries, xs, totals[k]);
      }
      if constexpr (kSums > 0) {
        if constexpr (!kSame) entries = hn::LoadU(d, summed + k * summedLeading + i);
        ys = hn::MulAdd(entries, weights[k], ys);
      }
    }
    if constexpr (kSums > 0) hn::StoreU(ys, d, y + i);
  }
  for (int k = 0; k < kDots; ++k) dots.y[j + k] = hn::GetLane(hn::SumOfLanes(d, totals[k]));
}

template <typename T>
HWY_INLINE void passReal(const Dots<T>& dots, const Sum<T>& sum) {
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

void passFloat(const Dots<float>& dots, const Sum<float>& sum) { passReal(dots, sum); }
void passDouble(const Dots<double>& dots, const Sum<double>& sum) { passReal(dots, sum); }

}  // namespace householder::spectral::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace householder::spectral {

HWY_EXPORT(passFloat);
HWY_EXPORT(passDouble);

template <typename T>
void pass(const Dots<T>& dots, const Sum<T>& sum) {
  if constexpr (std::is_same_v<T, float>) {
    HWY_DYNAMIC_DISPATCH(passFloat)(dots, sum);
  } else if constexpr (std::is_same_v<T, double>) {
    HWY_DYNAMIC_DISPATCH(passDouble)(dots, sum);
  } else {
    // Callers pass a few columns at a time, so the second product finds them in cache.
    const auto column = [](const T* x, Int length) { return asColumn(const_cast<T*>(x), length); };
    const Int rows = dots.a.rows;
    factor::gemm<T>('C', 'N', 1, dots.a, column(dots.x, rows), 0, asColumn(dots.y, dots.a.cols));
    factor::gemm<T>('N', 'N', 1, sum.a, column(sum.x, sum.a.cols), 1, asColumn(sum.y, rows));
  }
}

template void pass(const Dots<float>&, const Sum<float>&);
template void pass(const Dots<double>&, const Sum<double>&);
template void pass(const Dots<Complex64>&, const Sum<Complex64>&);
template void pass(const Dots<Complex128>&, const Sum<Complex128>&);

}  // namespace householder::spectral
#endif
