// Sorts columns: long ones with Highway's vectorized quicksort, and short ones with a network.
//
// Floats are sorted as integers that have the same order. That puts -0 before 0 and NaN last, and
// avoids Highway 1.0's float sort, which can replace an infinity with the largest finite number.
#include "kernels/sort/sort.h"

#include <hwy/contrib/sort/vqsort.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "generated/kernels/sort_columns.h"
#include "kernels/arithmetic.h"
#include "kernels/copy.h"
#include "kernels/sort/float_keys.h"
#include "kernels/sort/network.h"
#include "runtime/parallel.h"
#include "runtime/workspace.h"

namespace householder {
namespace {

template <typename T>
using KeyOf = std::conditional_t<std::is_same_v<T, float>, std::int32_t,
                                 std::conditional_t<std::is_same_v<T, double>, std::int64_t, T>>;

// Runs `sort` while the elements are keys, which ascend in the order that is wanted.
template <typename T, typename Sort>
void asKeys(KeyOf<T>* keys, Int count, bool isDescending, const Sort& sort) {
  if constexpr (kIsFloating<T>) {
    const auto convert = [&](Conversion way) {
      parallelRanges(count, kElementsPerThread, [&](Int begin, Int end) {
        convertFloatKeys(way, sizeof(T), keys + begin, end - begin, isDescending);
      });
    };
    convert(Conversion::ToKeys);
    sort();
    convert(Conversion::ToFloats);
  } else {
    const auto complement = [](T x) { return elementwise::integers::sub(fromInteger<T>(-1), x); };
    if (isDescending) std::transform(keys, keys + count, keys, complement);
    sort();
    if (isDescending) std::transform(keys, keys + count, keys, complement);
  }
}

template <typename Key>
void vectorSort(Key* keys, Int count) {
  thread_local const hwy::Sorter sorter;
  sorter(keys, count, hwy::SortAscending());
}

// Highway sorts no bytes, and counting them is faster anyway.
void vectorSort(std::int8_t* keys, Int count) {
  std::array<Int, 256> counts{};
  for (Int i = 0; i < count; ++i) ++counts[keys[i] + 128];
  for (int value = -128; value < 128; ++value) {
    keys = std::fill_n(keys, counts[value + 128], static_cast<std::int8_t>(value));
  }
}

template <typename Key>
void sortOnOneThread(Key* keys, Int count) {
  // Where Highway has no vectors, its sort of 128-bit keys ends the process.
  if constexpr (sizeof(Key) <= 8) {
    if (count > tuning::kLongestPlainSort) return vectorSort(keys, count);
  }
  std::sort(keys, keys + count, [](Key a, Key b) { return isLess(a, b); });
}

// Moves the keys below an estimate of their median to the front, without a branch. Returns their
// number.
template <typename Key>
Int partitionNearMedian(Key* keys, Int count) {
  constexpr Int kSamples = 1021;
  if (count < kSamples) return 0;
  std::vector<Key> samples(kSamples);
  for (Int i = 0; i < kSamples; ++i) samples[i] = keys[count * i / kSamples];
  sortOnOneThread(samples.data(), kSamples);
  const Key pivot = samples[kSamples / 2];
  Int below = 0;
  for (Int i = 0; i < count; ++i) {
    const Key key = keys[i];
    keys[i] = keys[below];
    keys[below] = key;
    below += isLess(key, pivot) ? 1 : 0;
  }
  return below;
}

// Halves the keys by value until each of `threads` has a range to sort.
template <typename Key>
void sortKeys(Key* keys, Int count, Int threads) {
  if (threads <= 1 || sizeof(Key) == 1) return sortOnOneThread(keys, count);
  std::vector<Int> bounds{0, count};
  Int ranges = 1;
  for (; ranges < threads; ranges *= 2) {
    std::vector<Int> finer(2 * ranges + 1, count);
    parallelFor(ranges, [&](Int i) {
      finer[2 * i] = bounds[i];
      finer[2 * i + 1] =
          bounds[i] + partitionNearMedian(keys + bounds[i], bounds[i + 1] - bounds[i]);
    });
    bounds = std::move(finer);
  }
  parallelFor(ranges, [&](Int i) { sortOnOneThread(keys + bounds[i], bounds[i + 1] - bounds[i]); });
}

template <typename T>
Strided<KeyOf<T>> bitsOf(const Strided<T>& a) {
  return {reinterpret_cast<KeyOf<T>*>(a.data), a.rows, a.cols, a.rowStride, a.colStride};
}

// Copies in the direction in which `to` is contiguous.
template <typename Key>
void copyKeys(const Strided<Key>& from, const Strided<Key>& to) {
  if (to.colStride == 1) return copyColumns(from.transposed(), to.transposed(), 0, to.rows);
  copyColumns(from, to, 0, to.cols);
}

template <typename T>
void sortShortColumns(const Strided<KeyOf<T>>& from, const Strided<KeyOf<T>>& to,
                      bool isDescending) {
  using Key = KeyOf<T>;
  constexpr Int kWidth = kNetworkWidth<Key>;
  const Workspace<Key> lines((to.rows + 1) * kWidth);
  for (Int left = 0; left < to.cols; left += kWidth) {
    const Int cols = std::min(kWidth, to.cols - left);
    const Strided<Key> group{lines.data(), to.rows, cols, kWidth, 1};
    if (cols < kWidth) std::fill_n(lines.data(), to.rows * kWidth, Key{});
    copyKeys(from.block(0, left, to.rows, cols), group);
    asKeys<T>(lines.data(), to.rows * kWidth, isDescending,
              [&] { sortAcrossLines(sizeof(Key), lines.data(), to.rows); });
    copyKeys(group, to.block(0, left, to.rows, cols));
  }
}

// Sorts some columns: in `to` itself if `isDirect`, else in a workspace.
template <typename T>
void sortBand(const Strided<KeyOf<T>>& from, const Strided<KeyOf<T>>& to, bool isDirect,
              Int threads, bool isDescending) {
  using Key = KeyOf<T>;
  const Workspace<Key> workspace(isDirect ? 0 : to.size());
  const Strided<Key> band =
      isDirect ? to : Strided<Key>{workspace.data(), to.rows, to.cols, 1, to.rows};
  if (from.data != band.data) copyColumns(from, band, 0, to.cols);
  for (Int j = 0; j < to.cols; ++j) {
    asKeys<T>(&band(0, j), to.rows, isDescending, [&] { sortKeys(&band(0, j), to.rows, threads); });
  }
  if (!isDirect) copyKeys(band, to);
}

template <typename T>
void sortOrdered(const Strided<KeyOf<T>>& from, const Strided<KeyOf<T>>& to, bool isShared,
                 bool isDescending) {
  // A quicksort can leave its array if another thread changes the keys under it.
  const bool isDirect = !isShared && to.rowStride == 1 &&
                        (to.cols == 1 || std::abs(to.colStride) >= to.rows) &&
                        reinterpret_cast<std::uintptr_t>(to.data) % sizeof(T) == 0;
  if (to.cols == 1) {
    const Int threads = std::min<Int>(usableThreads(), to.rows / kElementsPerThread);
    return sortBand<T>(from, to, isDirect, threads, isDescending);
  }
  // Rows of a column-major matrix are gathered several at a time, to use whole cache lines.
  const bool isAcross = from.colStride == 1 && to.rows <= 2 * kElementsPerThread;
  const bool byNetwork = suitsNetwork<KeyOf<T>>(to.rows, to.cols);
  const Int least = byNetwork ? kNetworkWidth<KeyOf<T>> : isAcross ? 16 : 1;
  const Int width = least * std::max<Int>(1, kElementsPerThread / 4 / to.rows / least);
  parallelRanges(to.cols, width, [&](Int begin, Int end) {
    const auto source = columnRange(from, begin, end);
    if (byNetwork) return sortShortColumns<T>(source, columnRange(to, begin, end), isDescending);
    sortBand<T>(source, columnRange(to, begin, end), isDirect, 1, isDescending);
  });
}

}  // namespace

void sortIntegers(std::int64_t* keys, Int count) {
  const Int shares = count / kElementsPerThread;
  sortKeys(keys, count, shares < 2 ? 1 : std::min<Int>(usableThreads(), shares));
}

template <typename T>
void sortColumns(const SortColumnsArgs<T>& args) {
  if constexpr (!kIsComplex<T>) {
    if (args.to.size() > 0)
      sortOrdered<T>(bitsOf(args.from), bitsOf(args.to), args.isShared, args.isDescending);
  }
}

}  // namespace householder
