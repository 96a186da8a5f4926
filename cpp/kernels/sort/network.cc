// Batcher's merge exchange. Its comparisons do not depend on the keys, so lanes can share them.
#include "kernels/sort/network.h"

#include <cstdint>

#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/sort/network.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace householder::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// Orders line i and line i + distance, for each i whose `bit` is as in `first`.
template <typename Key>
void exchange(Key* keys, Int count, Int bit, Int first, Int distance) {
  constexpr Int kWidth = kNetworkBytes / sizeof(Key);
  const hn::CappedTag<Key, kWidth> d;
  for (Int i = first, pair = 0; i + distance < count; ++pair, i = first + pair + (pair & -bit)) {
    for (Int lane = 0; lane < kWidth; lane += hn::MaxLanes(d)) {
      Key* low = keys + i * kWidth + lane;
      Key* high = low + distance * kWidth;
      const auto a = hn::Load(d, low);
      const auto b = hn::Load(d, high);
      hn::Store(hn::Min(a, b), d, low);
      hn::Store(hn::Max(a, b), d, high);
    }
  }
}

template <typename Key>
void mergeExchange(void* lines, Int count) {
  auto* keys = static_cast<Key*>(lines);
  Int topBit = 1;
  while (2 * topBit < count) topBit *= 2;
  for (Int bit = topBit; bit > 0; bit /= 2) {
    exchange(keys, count, bit, 0, bit);
    for (Int span = topBit; span > bit; span /= 2) exchange(keys, count, bit, bit, span - bit);
  }
}

void sortLanes(Int keyBytes, void* lines, Int count) {
  const auto sort = keyBytes == 8   ? mergeExchange<std::int64_t>
                    : keyBytes == 4 ? mergeExchange<std::int32_t>
                    : keyBytes == 2 ? mergeExchange<std::int16_t>
                                    : mergeExchange<std::int8_t>;
  sort(lines, count);
}

}  // namespace householder::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace householder {

HWY_EXPORT(sortLanes);

void sortAcrossLines(Int keyBytes, void* lines, Int count) {
  HWY_DYNAMIC_DISPATCH(sortLanes)(keyBytes, lines, count);
}

}  // namespace householder
#endif
