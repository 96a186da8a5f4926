// Batcher's networks. Their comparisons do not depend on the keys, so lanes can share them.
#include "kernels/sort/network.h"

#include <algorithm>
#include <cstdint>
#include <limits>

#include "simd/targets.h"
#include "tuning/passes.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/sort/network.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace householder::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

#if HWY_TARGET == HWY_AVX3
// The bitonic sort makes a third more comparisons than merge exchange, but this many of its rounds
// fit in the registers at a time. That wins where a comparison costs less than a store.
constexpr Int kMostRounds = 4;

// A merge begins with a round that pairs the lines of a block from its ends inwards. Each later one
// pairs the halves of blocks half as long. The first pass does every merge that fits in it.
enum class Pass { First, Mirrored, Halving };

template <Int Lines, Int Block, bool kIsMirrored, typename V>
HWY_INLINE void mergeInRegisters(V* lines) {
  if constexpr (Block > 1) {
#pragma GCC unroll 16
    for (Int i = 0; i < Lines; ++i) {
      const Int other = i ^ (kIsMirrored ? Block - 1 : Block / 2);
      if (other < i) continue;
      const V least = hn::Min(lines[i], lines[other]);
      lines[other] = hn::Max(lines[i], lines[other]);
      lines[i] = least;
    }
    mergeInRegisters<Lines, Block / 2, false>(lines);
  }
}

template <Int Lines, Int Block, typename V>
HWY_INLINE void sortInRegisters(V* lines) {
  if constexpr (Block > 2) sortInRegisters<Lines, Block / 2>(lines);
  mergeInRegisters<Lines, Block, true>(lines);
}

// Some rounds, from that of blocks of `block` lines on. Line `count` holds the greatest key, and
// stands for all those that would fill up the last block.
template <typename Key, Int Rounds, Pass kPass>
HWY_NOINLINE void runPass(Key* keys, Int count, Int block) {
  constexpr Int kWidth = kNetworkWidth<Key>;
  constexpr Int kLines = 1 << Rounds;
  const hn::ScalableTag<Key> d;
  const Int step = block / kLines;
  for (Int start = 0; start < count; start += block) {
    for (Int first = 0; first < step && start + first < count; ++first) {
      const Int upperFirst = kPass == Pass::Mirrored ? step - 1 - first : first;
      const auto line = [&](Int i) {
        return keys +
               kWidth * std::min(count, start + i * step + (i < kLines / 2 ? first : upperFirst));
      };
      hn::Vec<decltype(d)> lines[kLines];
#pragma GCC unroll 16
      for (Int i = 0; i < kLines; ++i) lines[i] = hn::Load(d, line(i));
      if constexpr (kPass == Pass::First) {
        sortInRegisters<kLines, kLines>(lines);
      } else {
        mergeInRegisters<kLines, kLines, kPass == Pass::Mirrored>(lines);
      }
#pragma GCC unroll 16
      for (Int i = 0; i < kLines; ++i) hn::Store(lines[i], d, line(i));
    }
  }
}

template <typename Key, Int Rounds = kMostRounds>
void runMirrored(Int rounds, Key* keys, Int count, Int block) {
  if constexpr (Rounds > 1) {
    if (rounds < Rounds) return runMirrored<Key, Rounds - 1>(rounds, keys, count, block);
  }
  runPass<Key, Rounds, Pass::Mirrored>(keys, count, block);
}

template <typename Key>
void sortRuns(void* lines, Int count) {
  auto* keys = static_cast<Key*>(lines);
  std::fill_n(keys + count * kNetworkWidth<Key>, kNetworkWidth<Key>,
              std::numeric_limits<Key>::max());
  runPass<Key, kMostRounds, Pass::First>(keys, count, 1 << kMostRounds);
  for (Int rounds = kMostRounds + 1; (Int{1} << (rounds - 1)) < count; ++rounds) {
    const Int mirrored = (rounds - 1) % kMostRounds + 1;
    runMirrored(mirrored, keys, count, Int{1} << rounds);
    for (Int left = rounds - mirrored; left > 0; left -= kMostRounds) {
      runPass<Key, kMostRounds, Pass::Halving>(keys, count, Int{1} << left);
    }
  }
}

Int longestRun() { return tuning::kLongestWideNetwork; }
#else
// Orders line i and line i + distance, for each i whose `bit` is as in `first`.
template <typename Key>
void exchange(Key* keys, Int count, Int bit, Int first, Int distance) {
  constexpr Int kWidth = kNetworkWidth<Key>;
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
void sortRuns(void* lines, Int count) {
  auto* keys = static_cast<Key*>(lines);
  Int topBit = 1;
  while (2 * topBit < count) topBit *= 2;
  for (Int bit = topBit; bit > 0; bit /= 2) {
    exchange(keys, count, bit, 0, bit);
    for (Int span = topBit; span > bit; span /= 2) exchange(keys, count, bit, bit, span - bit);
  }
}

Int longestRun() { return tuning::kLongestNetwork; }
#endif

void sortLanes(Int keyBytes, void* lines, Int count) {
  const auto sort = keyBytes == 8   ? sortRuns<std::int64_t>
                    : keyBytes == 4 ? sortRuns<std::int32_t>
                    : keyBytes == 2 ? sortRuns<std::int16_t>
                                    : sortRuns<std::int8_t>;
  sort(lines, count);
}

}  // namespace householder::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace householder {

HWY_EXPORT(sortLanes);
HWY_EXPORT(longestRun);

Int longestNetwork() { return HWY_DYNAMIC_DISPATCH(longestRun)(); }

void sortAcrossLines(Int keyBytes, void* lines, Int count) {
  HWY_DYNAMIC_DISPATCH(sortLanes)(keyBytes, lines, count);
}

}  // namespace householder
#endif
