// Sorts columns with Highway's vectorized quicksort.
//
// Floats are sorted as integers that have the same order. That puts -0 before 0 and NaN last, and
// avoids Highway 1.0's float sort, which can replace an infinity with the largest finite number.
#include <hwy/contrib/sort/vqsort.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <vector>

#include "binding/registry.h"
#include "kernels/copy.h"
#include "kernels/scalar.h"
#include "runtime/cores.h"
#include "runtime/workspace.h"

namespace householder {
namespace {

template <typename T>
using KeyOf = std::conditional_t<std::is_same_v<T, float>, std::int32_t,
                                 std::conditional_t<std::is_same_v<T, double>, std::int64_t, T>>;

// Reverses the order of negative floats, which turns bits into keys and keys back into bits.
template <typename Key>
void reverseNegatives(Key* keys, Int count) {
  parallelRanges(count, kElementsPerThread, [&](Int begin, Int end) {
    for (Key* key = keys + begin; key != keys + end; ++key) {
      *key ^= (*key >> (8 * sizeof(Key) - 1)) & std::numeric_limits<Key>::max();
    }
  });
}

// A NaN whose sign bit is set has a key below that of -Infinity.
template <typename T>
void moveNaNsLast(KeyOf<T>* sorted, Int count) {
  using Key = KeyOf<T>;
  constexpr Key kMinusInfinity =
      std::numeric_limits<Key>::min() + (Key{1} << (std::numeric_limits<T>::digits - 1)) - 1;
  if (sorted[0] >= kMinusInfinity) return;
  std::rotate(sorted, std::lower_bound(sorted, sorted + count, kMinusInfinity), sorted + count);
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

// Highway's 128-bit keys are unsigned, and aligned to 16 bytes.
void vectorSort(Int128* keys, Int count) {
  const auto flipSigns = [&] {
    for (Int i = 0; i < count; ++i) keys[i].high ^= std::numeric_limits<std::int64_t>::min();
  };
  flipSigns();
  vectorSort(reinterpret_cast<hwy::uint128_t*>(keys), count);
  flipSigns();
}

template <typename Key>
void sortOnOneThread(Key* keys, Int count) {
  // Highway's sort takes over a microsecond however few the keys.
  if (count > 48) return vectorSort(keys, count);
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
void sortRun(KeyOf<T>* bits, Int count, Int threads) {
  if constexpr (kIsFloating<T>) reverseNegatives(bits, count);
  sortKeys(bits, count, threads);
  if constexpr (kIsFloating<T>) {
    moveNaNsLast<T>(bits, count);
    reverseNegatives(bits, count);
  }
}

template <typename T>
Strided<KeyOf<T>> bitsOf(const Strided<T>& a) {
  return {reinterpret_cast<KeyOf<T>*>(a.data), a.rows, a.cols, a.rowStride, a.colStride};
}

// Sorts some columns: in `to` itself if `isDirect`, else in a workspace.
template <typename T>
void sortBand(const Strided<KeyOf<T>>& from, const Strided<KeyOf<T>>& to, bool isDirect,
              Int threads) {
  using Key = KeyOf<T>;
  const Workspace<Key> workspace(isDirect ? 0 : to.size());
  const Strided<Key> band =
      isDirect ? to : Strided<Key>{workspace.data(), to.rows, to.cols, 1, to.rows};
  if (from.data != band.data) copyColumns(from, band, 0, to.cols);
  for (Int j = 0; j < to.cols; ++j) sortRun<T>(&band(0, j), to.rows, threads);
  if (isDirect) return;
  if (to.colStride == 1) return copyColumns(band.transposed(), to.transposed(), 0, to.rows);
  copyColumns(band, to, 0, to.cols);
}

template <typename T>
void sortColumns(Call& call) {
  const auto from = bitsOf(call.strided<T>("from"));
  const auto to = bitsOf(call.strided<T>("to"));
  const bool isShared = call.flag("shared");
  requireSameShape(from, to);
  // A quicksort can leave its array if another thread changes the keys under it.
  const bool isDirect = !isShared && to.rowStride == 1 &&
                        (to.cols == 1 || std::abs(to.colStride) >= to.rows) &&
                        reinterpret_cast<std::uintptr_t>(to.data) % sizeof(T) == 0;
  call.run(to.size(), [=](Outputs&) {
    if (to.size() == 0) return;
    const Int threads =
        to.cols > 1 ? 1 : std::min<Int>(threadCount(), to.rows / kElementsPerThread);
    // Rows of a column-major matrix are gathered several at a time, to use whole cache lines.
    const bool isAcross = from.colStride == 1 && to.rows <= kElementsPerThread;
    const Int width = std::max<Int>(isAcross ? 16 : 1, 8192 / to.rows);
    parallelRanges(to.cols, width, [&](Int begin, Int end) {
      const auto columns = [&](const auto& a) { return blockOf(a, 0, begin, a.rows, end - begin); };
      sortBand<T>(columns(from), columns(to), isDirect, threads);
    });
  });
}

// sort(dtype, from, to, shared) sorts each column. `to` is `from` or does not overlap it, and
// `shared` says that it lies on a SharedArrayBuffer.
void sort(Call& call) {
  withType(call.dtype(), [&](auto zero) {
    if constexpr (kIsComplex<decltype(zero)>) {
      throw Failure::argument("complex numbers have no order");
    } else {
      sortColumns<decltype(zero)>(call);
    }
  });
}

const Registration sortRoutine("sort", sort);

}  // namespace
}  // namespace householder
