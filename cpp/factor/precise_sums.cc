// A plain loop, in which the compiler uses vectors and the processor's own fused multiply-add.
#include "factor/precise_sums.h"

#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "factor/precise_sums.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace householder::factor::HWY_NAMESPACE {

void subtractColumns(PreciseSums& totals, const double* a, const double* x, Int cols) {
  PreciseSums sums = totals;
  for (Int j = 0; j < cols; ++j, a += PreciseSums::kCount) {
    const double factor = -x[j];
#pragma GCC unroll 1
    for (Int i = 0; i < PreciseSums::kCount; ++i) {
      const double product = a[i] * factor;
      sums.add(i, product);
      sums.low[i] += std::fma(a[i], factor, -product);
    }
  }
  totals = sums;
}

}  // namespace householder::factor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace householder::factor {

HWY_EXPORT(subtractColumns);

void PreciseSums::subtractProduct(const double* a, const double* x, Int cols) {
  HWY_DYNAMIC_DISPATCH(subtractColumns)(*this, a, x, cols);
}

}  // namespace householder::factor
#endif
