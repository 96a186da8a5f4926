// Plain loops, which the compiler vectorizes.
#include "kernels/sort/float_keys.h"

#include <cstdint>
#include <limits>

#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/sort/float_keys.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace householder::HWY_NAMESPACE {
namespace {

// Reverses the order of negative floats. It is its own inverse.
template <typename Bits>
HWY_INLINE Bits reverseNegative(Bits bits) {
  const Bits isNegative = Bits{0} - (bits >> (8 * sizeof(Bits) - 1));
  return bits ^ (isNegative >> 1U);
}

template <typename Float, typename Bits>
void convert(Conversion way, Bits* bits, Int count, bool isDescending) {
  // NaNs whose sign bit is set would come first. Subtracting their number wraps them to the end.
  constexpr Bits kNegativeNaNs = (Bits{1} << (std::numeric_limits<Float>::digits - 1)) - 1;
  const Bits sign = isDescending ? Bits{1} << (8 * sizeof(Bits) - 1) : 0;
  if (way == Conversion::ToKeys) {
    for (Int i = 0; i < count; ++i) bits[i] = reverseNegative<Bits>(bits[i] ^ sign) - kNegativeNaNs;
  } else {
    for (Int i = 0; i < count; ++i) bits[i] = reverseNegative<Bits>(bits[i] + kNegativeNaNs) ^ sign;
  }
}

}  // namespace

void convertKeys(Conversion way, Int bytes, void* values, Int count, bool isDescending) {
  if (bytes == 4)
    return convert<float>(way, static_cast<std::uint32_t*>(values), count, isDescending);
  convert<double>(way, static_cast<std::uint64_t*>(values), count, isDescending);
}

}  // namespace householder::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace householder {

HWY_EXPORT(convertKeys);

void convertFloatKeys(Conversion way, Int bytes, void* values, Int count, bool isDescending) {
  HWY_DYNAMIC_DISPATCH(convertKeys)(way, bytes, values, count, isDescending);
}

}  // namespace householder
#endif
