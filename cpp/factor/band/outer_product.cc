#include "factor/band/outer_product.h"

#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "factor/band/outer_product.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace householder::factor::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// Does the rows from `top` on in vectors of at most `kMost` lanes, and the rest in narrower ones.
template <std::size_t kMost, typename T>
HWY_INLINE void subtractFrom(Int top, const Dense<T> c, const T* x, const T* y, Int step) {
  const hn::CappedTag<T, kMost> d;
  const auto lanes = static_cast<Int>(hn::Lanes(d));
  for (; top + lanes <= c.rows; top += lanes) {
    const auto part = hn::LoadU(d, x + top);
    for (Int j = 0; j < c.cols; ++j) {
      T* target = &c(top, j);
      hn::StoreU(hn::NegMulAdd(part, hn::Set(d, y[j * step]), hn::LoadU(d, target)), d, target);
    }
  }
  if constexpr (kMost > 1) subtractFrom<kMost / 2>(top, c, x, y, step);
}

void subtractSingles(const Dense<float>& c, const float* x, const float* y, Int step) {
  subtractFrom<16>(0, c, x, y, step);
}

void subtractDoubles(const Dense<double>& c, const double* x, const double* y, Int step) {
  subtractFrom<8>(0, c, x, y, step);
}

}  // namespace householder::factor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace householder::factor {

HWY_EXPORT(subtractSingles);
HWY_EXPORT(subtractDoubles);

template <typename T>
void subtractOuterProduct(const Dense<T>& c, const T* x, const T* y, Int step) {
  if constexpr (std::is_same_v<T, float>) {
    HWY_DYNAMIC_DISPATCH(subtractSingles)(c, x, y, step);
  } else {
    HWY_DYNAMIC_DISPATCH(subtractDoubles)(c, x, y, step);
  }
}

template void subtractOuterProduct(const Dense<float>&, const float*, const float*, Int);
template void subtractOuterProduct(const Dense<double>&, const double*, const double*, Int);

}  // namespace householder::factor
#endif
