// The inner loops of ranking and selection, compiled for each instruction set.
#include "kernels/arrays/key_loops.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

#include "simd/targets.h"
#include "tuning/arrays.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/arrays/key_loops.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace householder::HWY_NAMESPACE {
namespace {
namespace hn = hwy::HWY_NAMESPACE;
using arrays::Key;
using arrays::Neighbours;
using arrays::Order;
using arrays::Tally;

template <typename K>
constexpr K kLowest = std::numeric_limits<K>::min();
template <typename K>
constexpr K kHighest = std::numeric_limits<K>::max();

template <typename T>
class KeyMaker {
 public:
  explicit HWY_INLINE KeyMaker(Order order)
      : flip_(order.isDescending ? -1 : 0),
        ofNaN_(order.putsNaNFirst ? kLowest<Word> : kHighest<Word>),
        zero_(order.partsZeros ? -0.0F : 0.0F) {}

  HWY_INLINE Key<T> operator()(T value) const {
    if constexpr (std::is_same_v<T, Int128>) {
      return {value.high ^ flip_, value.low ^ static_cast<std::uint64_t>(flip_)};
    } else if constexpr (std::is_floating_point_v<T>) {
      // Adding 0 turns -0 into 0, and adding -0 changes nothing.
      const T sum = value + zero_;
      Word bits = 0;
      std::memcpy(&bits, &sum, sizeof bits);
      const Word key = arrays::reverseNegative(bits) ^ flip_;
      return std::isnan(sum) ? ofNaN_ : key;
    } else {
      return value ^ flip_;
    }
  }

 private:
  using Word = std::conditional_t<sizeof(T) <= 4, std::int32_t, std::int64_t>;
  Word flip_, ofNaN_;
  float zero_;
};

template <typename T>
Int load(const T* values, Int count, Order order, Key<T>* HWY_RESTRICT keys) {
  const KeyMaker<T> keyOf(order);
  Int missing = 0;
  for (Int i = 0; i < count; ++i) {
    const T value = values[i];
    keys[i] = keyOf(value);
    if constexpr (std::is_floating_point_v<T>) missing += std::isnan(value) ? 1 : 0;
  }
  return missing;
}

template <typename T>
void leastAcross(const Strided<T> a, Order order, Key<T>* HWY_RESTRICT least,
                 std::int32_t* HWY_RESTRICT rows) {
  const KeyMaker<T> keyOf(order);
  load(a.data, a.cols, order, least);
  std::fill_n(rows, a.cols, 0);
  for (std::int32_t i = 1; i < a.rows; ++i) {
    const T* row = &a(i, 0);
    for (Int j = 0; j < a.cols; ++j) {
      const Key<T> key = keyOf(row[j]);
      const Key<T> best = least[j];
      const std::int32_t bestRow = rows[j];
      rows[j] = key < best ? i : bestRow;
      least[j] = key < best ? key : best;
    }
  }
}

// For each mask, the lanes that it marks.
template <typename K, std::size_t Lanes>
constexpr auto kMarkedLanes = [] {
  std::array<std::array<K, Lanes>, std::size_t{1} << Lanes> table{};
  for (std::size_t mask = 0; mask < table.size(); ++mask) {
    for (std::size_t lane = 0, next = 0; lane < Lanes; ++lane) {
      if ((mask >> lane) % 2 == 1) table[mask][next++] = static_cast<K>(lane);
    }
  }
  return table;
}();

// Moves the marked lanes to the front. Where Highway 1.0's Compress needs a table, GCC copies that
// to the stack for every vector.
template <typename D>
HWY_INLINE hn::Vec<D> compress([[maybe_unused]] D d, hn::Vec<D> some,
                               [[maybe_unused]] hn::Mask<D> isMarked) {
  constexpr std::size_t kLanes = hn::MaxLanes(D());
  if constexpr (kLanes == 1) {
    return some;
  } else if constexpr (sizeof(some) == 64) {
    const hn::Repartition<std::int32_t, D> words;
    const auto marks = hn::MaskFromVec(hn::BitCast(words, hn::VecFromMask(d, isMarked)));
    return hn::BitCast(d, hn::Compress(hn::BitCast(words, some), marks));
  } else {
    std::array<std::uint8_t, 8> bits{};
    hn::StoreMaskBits(d, isMarked, bits.data());
    const auto& lanes = kMarkedLanes<hn::TFromD<D>, kLanes>[bits[0]];
    return hn::TableLookupLanes(some, hn::SetTableIndices(d, lanes.data()));
  }
}

template <typename K>
Tally keepWithin(K* keys, Int count, K least, K most) {
  Int below = 0;
  Int within = 0;
  Int i = 0;
  if constexpr (std::is_integral_v<K>) {
    const hn::ScalableTag<K> d;
    constexpr Int kLanes = hn::MaxLanes(d);
    for (; i + kLanes <= count; i += kLanes) {
      const auto some = hn::LoadU(d, keys + i);
      const auto isBelow = hn::Lt(some, hn::Set(d, least));
      const auto isWithin = hn::Not(hn::Or(isBelow, hn::Gt(some, hn::Set(d, most))));
      hn::StoreU(compress(d, some, isWithin), d, keys + within);
      below += static_cast<Int>(hn::CountTrue(d, isBelow));
      within += static_cast<Int>(hn::CountTrue(d, isWithin));
    }
  }
  for (; i < count; ++i) {
    const K key = keys[i];
    keys[within] = key;
    below += key < least ? 1 : 0;
    within += key < least || most < key ? 0 : 1;
  }
  return {below, within};
}

template <typename K>
HWY_INLINE K medianOf(K a, K b, K c) {
  return std::max(std::min(a, b), std::min(std::max(a, b), c));
}

// Quickselect. Each round counts the keys on either side of a pivot, and keeps one side.
template <typename K>
Neighbours<K> select(K* keys, Int count, Int rank) {
  // The least key that has been dropped from above.
  K above{};
  if constexpr (std::is_integral_v<K>) {
    above = kHighest<K>;
    for (Int round = 0; round < tuning::kMostPartitions; ++round) {
      const K pivot = medianOf(keys[count / 4], keys[count / 2], keys[count - 1 - count / 8]);
      Int less = 0;
      Int greater = 0;
      for (Int i = 0; i < count; ++i) {
        less += keys[i] < pivot ? 1 : 0;
        greater += keys[i] > pivot ? 1 : 0;
      }
      if (rank < less) {
        count = keepWithin<K>(keys, count, kLowest<K>, pivot - 1).within;
        above = pivot;
      } else if (rank >= count - greater) {
        rank -= count - greater;
        count = keepWithin<K>(keys, count, pivot + 1, kHighest<K>).within;
      } else if (rank + 1 < count - greater) {
        return {pivot, pivot};
      } else {
        for (Int i = 0; i < count; ++i) above = keys[i] > pivot ? std::min(above, keys[i]) : above;
        return {pivot, above};
      }
    }
  }
  std::nth_element(keys, keys + rank, keys + count);
  return {keys[rank], rank + 1 < count ? *std::min_element(keys + rank + 1, keys + count) : above};
}

// A key that at least k keys do not exceed: the k-th least of the minima of interleaved groups.
template <typename K>
K boundOf(const K* keys, Int count, Int k, K* HWY_RESTRICT minima) {
  if (k == 1) {
    K least = keys[0];
    for (Int i = 0; i < count; ++i) least = keys[i] < least ? keys[i] : least;
    return least;
  }
  const Int groups = std::min(count, 64 * ceilDiv(4 * k, 64));
  std::copy_n(keys, groups, minima);
  for (Int start = groups; start + groups <= count; start += groups) {
    for (Int g = 0; g < groups; ++g) {
      const K key = keys[start + g];
      const K least = minima[g];
      minima[g] = key < least ? key : least;
    }
  }
  return select(minima, groups, k - 1).at;
}

template <typename K>
Int shortlist(K* keys, Int count, Int k, K* spare, std::int32_t* positions) {
  const K bound = boundOf(keys, count, k, spare);
  Int listed = 0;
  Int ties = 0;
  const auto consider = [&](Int begin, Int end) {
    for (Int i = begin; i < end; ++i) {
      const K key = keys[i];
      keys[listed] = key;
      positions[listed] = static_cast<std::int32_t>(i);
      ties += key == bound ? 1 : 0;
      listed += static_cast<int>(key < bound) | static_cast<int>(key == bound && ties <= k);
    }
  };
  Int i = 0;
  if constexpr (std::is_integral_v<K>) {
    const hn::ScalableTag<K> d;
    constexpr Int kLanes = hn::MaxLanes(d);
    for (; i + kLanes <= count; i += kLanes) {
      const auto some = hn::LoadU(d, keys + i);
      const bool hasNone = ties < k ? hn::AllTrue(d, hn::Gt(some, hn::Set(d, bound)))
                                    : hn::AllFalse(d, hn::Lt(some, hn::Set(d, bound)));
      if (!hasNone) consider(i, i + kLanes);
    }
  }
  consider(i, count);
  return listed;
}

template <typename... T>
constexpr arrays::KeyLoopTables tablesOf(const std::tuple<arrays::KeyLoops<T>...>& /*empty*/) {
  return {arrays::KeyLoops<T>{load<T>, keepWithin<Key<T>>, select<Key<T>>, shortlist<Key<T>>,
                              leastAcross<T>}...};
}

}  // namespace

const arrays::KeyLoopTables* keyTables() {
  static constexpr arrays::KeyLoopTables kTables = tablesOf(arrays::KeyLoopTables{});
  return &kTables;
}

}  // namespace householder::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace householder {
HWY_EXPORT(keyTables);

const arrays::KeyLoopTables& arrays::keyLoopTables() { return *HWY_DYNAMIC_DISPATCH(keyTables)(); }
}  // namespace householder
#endif
