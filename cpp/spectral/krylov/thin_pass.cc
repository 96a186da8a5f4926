#include "spectral/krylov/thin_pass.h"

#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "spectral/krylov/thin_pass.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace householder::spectral::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// Takes kCols columns from `left`, and rows `top` to `end`, which make whole vectors of D.
template <bool kDots, bool kSums, int kCols, typename D, typename Real>
HWY_INLINE void passRows(D d, const ThinPass<Real> p, Int left, Int top, Int end) {
  using Vector = decltype(hn::Zero(d));
  Vector totals[kCols][kThinStep];
  Real weights[kCols][kThinStep];
  for (int j = 0; j < kCols; ++j) {
    for (int k = 0; k < kThinStep; ++k) {
      totals[j][k] = hn::Zero(d);
      weights[j][k] = kSums ? p.w(left + j, k) : 0;
    }
  }
  for (Int i = top; i < end; i += static_cast<Int>(hn::Lanes(d))) {
    Vector a[kCols];
#pragma GCC unroll 4
    for (int j = 0; j < kCols; ++j) a[j] = hn::LoadU(d, &p.a(i, left + j));
#pragma GCC unroll 4
    for (int k = 0; k < kThinStep; ++k) {
      if constexpr (kDots) {
        const Vector x = hn::LoadU(d, &p.x(i, k));
#pragma GCC unroll 4
        for (int j = 0; j < kCols; ++j) totals[j][k] = hn::MulAdd(a[j], x, totals[j][k]);
      }
      if constexpr (kSums) {
        Vector sum = hn::LoadU(d, &p.sums(i, k));
#pragma GCC unroll 4
        for (int j = 0; j < kCols; ++j) sum = hn::MulAdd(a[j], hn::Set(d, weights[j][k]), sum);
        hn::StoreU(sum, d, &p.sums(i, k));
      }
    }
  }
  if constexpr (kDots) {
#pragma GCC unroll 4
    for (int j = 0; j < kCols; ++j) {
#pragma GCC unroll 4
      for (int k = 0; k < kThinStep; ++k) {
        p.dots(left + j, k) += hn::GetLane(hn::SumOfLanes(d, totals[j][k]));
      }
    }
  }
}

template <bool kDots, bool kSums, typename Real>
HWY_NOINLINE void passColumns(const ThinPass<Real>& p) {
  const hn::ScalableTag<Real> d;
  const hn::CappedTag<Real, 1> single;
  // AVX2 has registers for the totals of two columns only.
  constexpr int kCols = HWY_TARGET == HWY_AVX2 ? 2 : kThinStep;
  const Int whole = p.a.rows - p.a.rows % static_cast<Int>(hn::Lanes(d));
  Int j = 0;
  for (; j + kCols <= p.a.cols; j += kCols) passRows<kDots, kSums, kCols>(d, p, j, 0, whole);
  for (; j < p.a.cols; ++j) passRows<kDots, kSums, 1>(d, p, j, 0, whole);
  for (j = 0; j < p.a.cols; ++j) passRows<kDots, kSums, 1>(single, p, j, whole, p.a.rows);
}

template <typename Real>
HWY_INLINE void passAny(const ThinPass<Real>& p) {
  if (p.form == ThinForm::Plain) return passColumns<false, true>(p);
  if (p.form == ThinForm::Adjoint) return passColumns<true, false>(p);
  passColumns<true, true>(p);
}

void thinPassS(const ThinPass<float>& p) { passAny(p); }
void thinPassD(const ThinPass<double>& p) { passAny(p); }

}  // namespace householder::spectral::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace householder::spectral {

HWY_EXPORT(thinPassS);
HWY_EXPORT(thinPassD);

void run(const ThinPass<float>& pass) { HWY_DYNAMIC_DISPATCH(thinPassS)(pass); }
void run(const ThinPass<double>& pass) { HWY_DYNAMIC_DISPATCH(thinPassD)(pass); }

}  // namespace householder::spectral
#endif
