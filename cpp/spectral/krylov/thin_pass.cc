#include "spectral/krylov/thin_pass.h"

#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "spectral/krylov/thin_pass.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace householder::spectral::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// About as many lines of a column as are used while one comes from memory.
constexpr Int kLinesAhead = 16;

// Takes kCols of the columns, from `left`. The loops over those must unroll, so that their arrays
// are registers.
template <bool kDots, bool kSums, int kCols, typename Real>
HWY_NOINLINE void passColumns(const ThinPass<Real> p, int left) {
  const hn::ScalableTag<Real> d;
  using Vector = decltype(hn::Zero(d));
  constexpr Int kLine = kLineLength<Real>;
  Vector totals[kCols][kThinStep];
  Real weights[kCols][kThinStep];
  for (int j = 0; j < kCols; ++j) {
    for (int k = 0; k < kThinStep; ++k) {
      totals[j][k] = hn::Zero(d);
      weights[j][k] = kSums ? p.w[(left + j) * kThinStep + k] : 0;
    }
  }
  for (std::size_t part = 0; part < std::tuple_size_v<Runs<Real>>; ++part) {
    const Run<Real> first = (*(kDots ? p.dotted : p.summed))[part];
    const Run<Real> second = (*(kSums ? p.summed : p.dotted))[part];
    const Int length = first.end - first.top;
    for (Int line = 0; line < length; line += kLine) {
      // Towards the end of the columns, it fetches the start of those that come next.
      const Int ahead = line + kLinesAhead * kLine;
      const Int place = ahead < length ? ahead : ahead - length + p.upcoming;
#pragma GCC unroll 4
      for (int j = 0; j < kCols; ++j) __builtin_prefetch(first.columns[left + j] + place);
      for (Int lane = 0; lane < kLine; lane += static_cast<Int>(hn::Lanes(d))) {
        const Int at = (first.top + line) * kThinStep + lane;
        Vector a[kCols];
        if constexpr (kDots) {
#pragma GCC unroll 4
          for (int j = 0; j < kCols; ++j)
            a[j] = hn::LoadU(d, first.columns[left + j] + line + lane);
#pragma GCC unroll 4
          for (int k = 0; k < kThinStep; ++k) {
            const Vector x = hn::LoadU(d, p.x + at + k * kLine);
#pragma GCC unroll 4
            for (int j = 0; j < kCols; ++j) totals[j][k] = hn::MulAdd(a[j], x, totals[j][k]);
          }
        }
        if constexpr (kSums) {
#pragma GCC unroll 4
          for (int j = 0; j < kCols; ++j)
            a[j] = hn::LoadU(d, second.columns[left + j] + line + lane);
#pragma GCC unroll 4
          for (int k = 0; k < kThinStep; ++k) {
            Vector sum = hn::LoadU(d, p.sums + at + k * kLine);
#pragma GCC unroll 4
            for (int j = 0; j < kCols; ++j) sum = hn::MulAdd(a[j], hn::Set(d, weights[j][k]), sum);
            hn::StoreU(sum, d, p.sums + at + k * kLine);
          }
        }
      }
    }
  }
  if constexpr (kDots) {
#pragma GCC unroll 4
    for (int j = 0; j < kCols; ++j) {
#pragma GCC unroll 4
      for (int k = 0; k < kThinStep; ++k) {
        p.dots[(left + j) * kThinStep + k] += hn::GetLane(hn::SumOfLanes(d, totals[j][k]));
      }
    }
  }
}

template <typename Real>
HWY_INLINE void passAny(const ThinPass<Real>& p) {
  if (!p.dotted) return passColumns<false, true, kThinStep>(p, 0);
  // AVX2 has registers for the totals of two columns only.
  constexpr int kCols = HWY_TARGET == HWY_AVX2 ? 2 : kThinStep;
  for (int left = 0; left < kThinStep; left += kCols) {
    if (p.summed) {
      passColumns<true, true, kCols>(p, left);
    } else {
      passColumns<true, false, kCols>(p, left);
    }
  }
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
