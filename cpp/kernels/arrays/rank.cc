// The positions of the first k elements of each column: argmin, topK and argsort.
#include <numeric>
#include <vector>

#include "generated/kernels/rank_columns.h"
#include "kernels/arrays/bands.h"
#include "kernels/arrays/key_loops.h"
#include "kernels/sort/network.h"
#include "kernels/sort/sort.h"
#include "tuning/arrays.h"

namespace householder::arrays {
namespace {

int bitLength(std::uint64_t value) {
  int length = 0;
  for (int step = 32; step > 0; step /= 2) length += value >> length >> step != 0 ? step : 0;
  return value == 0 ? 0 : length + 1;
}

// Writes the stable order of the keys. Each position is sorted in one integer with the leading bits
// of its key, and those that agree in these are then put in order by all of them.
template <typename K>
void stableOrder(const K* keys, Int count, std::int64_t* order) {
  const auto precedes = [&](Int i, Int j) { return std::tie(keys[i], i) < std::tie(keys[j], j); };
  if constexpr (std::is_integral_v<K>) {
    K least = keys[0];
    K most = keys[0];
    for (Int i = 0; i < count; ++i) {
      least = std::min(least, keys[i]);
      most = std::max(most, keys[i]);
    }
    const auto excess = [&](Int key) {
      return static_cast<std::uint64_t>(key) - static_cast<std::uint64_t>(Int{least});
    };
    const int positionBits = bitLength(count);
    const int dropped = std::max(0, bitLength(excess(most)) + positionBits - 63);
    for (Int i = 0; i < count; ++i) {
      order[i] = static_cast<Int>(excess(keys[i]) >> dropped << positionBits) | i;
    }
    sortIntegers(order, count);
    for (Int begin = 0, end = 0; begin < count; begin = end) {
      const Int leading = order[begin] >> positionBits;
      for (; end < count && order[end] >> positionBits == leading; ++end) {
        order[end] -= leading << positionBits;
      }
      if (end - begin > 1 && !std::is_sorted(order + begin, order + end, precedes)) {
        std::sort(order + begin, order + end, precedes);
      }
    }
  } else {
    std::iota(order, order + count, 0);
    std::sort(order, order + count, precedes);
  }
}

// One thread's memory for ranking lines of up to some length.
template <typename T>
class Ranker {
 public:
  Ranker(Int length, Order order)
      : order_(order), keys_(length), spare_(length), positions_(length) {}

  // Calls `take(rank, position)` for the first k.
  template <typename Take>
  void rank(const T* values, Int count, Int k, const Take& take) {
    const KeyLoops<T>& loops = keyLoops<T>();
    loops.load(values, count, order_, keys_.data());
    const bool isShortened = 2 * k <= count;
    if (isShortened) {
      count = loops.shortlist(keys_.data(), count, k, reinterpret_cast<Key<T>*>(spare_.data()),
                              positions_.data());
    }
    auto* sorted = reinterpret_cast<std::int64_t*>(spare_.data());
    stableOrder(keys_.data(), count, sorted);
    for (Int i = 0; i < k; ++i) take(i, isShortened ? positions_[sorted[i]] : sorted[i]);
  }

 private:
  Order order_;
  Workspace<Key<T>> keys_;
  // For the shortlist's keys, and then for their order.
  Workspace<std::conditional_t<sizeof(T) <= 8, std::int64_t, WideKey>> spare_;
  Workspace<std::int32_t> positions_;
};

template <typename T>
void record(const RankColumnsArgs<T>& args, Int rank, Int j, Int row) {
  args.indices(rank, j) = static_cast<std::int32_t>(row);
  if (args.values) (*args.values)(rank, j) = args.a(row, j);
}

template <typename T>
void rankEach(const RankColumnsArgs<T>& args, Int begin, Int end, Order order) {
  const Band<T> band(columnRange(args.a, begin, end));
  Ranker<T> ranker(args.a.rows, order);
  for (Int j = begin; j < end; ++j) {
    ranker.rank(band.column(j - begin), args.a.rows, args.indices.rows,
                [&](Int rank, Int row) { record(args, rank, j, row); });
  }
}

// Ranks several short columns at once, with each position in the last bits of its key. A column in
// which those bits mattered is done again alone.
template <typename T>
void rankByNetwork(const RankColumnsArgs<T>& args, Int begin, Int end, Order order) {
  constexpr Int kWidth = kNetworkWidth<std::int64_t>;
  const Int count = args.a.rows;
  const std::uint64_t positions = (std::uint64_t{1} << bitLength(count)) - 1;
  const Workspace<T> values(count * kWidth);
  const Workspace<Key<T>> keys(count * kWidth);
  const Workspace<std::uint64_t> lines((count + 1) * kWidth);
  for (Int left = begin; left < end; left += kWidth) {
    const Int cols = std::min(kWidth, end - left);
    if (cols < kWidth) std::fill_n(values.data(), count * kWidth, T{});
    copyColumns<T>(columnRange(args.a, left, left + cols).transposed(),
                   {values.data(), cols, count, kWidth}, 0, count);
    keyLoops<T>().load(values.data(), count * kWidth, order, keys.data());
    for (Int i = 0; i < count; ++i) {
      for (Int at = i * kWidth; at < (i + 1) * kWidth; ++at) {
        const auto leading = static_cast<std::uint64_t>(keys[at]) << (64 - 8 * sizeof(Key<T>));
        lines[at] = (leading & ~positions) | static_cast<std::uint64_t>(i);
      }
    }
    sortAcrossLines(sizeof(std::int64_t), lines.data(), count);
    for (Int lane = 0; lane < cols; ++lane) {
      bool ascends = true;
      Key<T> previous = std::numeric_limits<Key<T>>::min();
      for (Int rank = 0; rank < count; ++rank) {
        const auto row = static_cast<Int>(lines[rank * kWidth + lane] & positions);
        ascends &= keys[row * kWidth + lane] >= previous;
        previous = keys[row * kWidth + lane];
        if (rank < args.indices.rows) record(args, rank, left + lane, row);
      }
      if (!ascends) rankEach(args, left + lane, left + lane + 1, order);
    }
  }
}

template <typename T>
void rankFirstAcross(const RankColumnsArgs<T>& args, Order order) {
  const Strided<T>& a = args.a;
  const Int width = ceilDiv(a.cols, ceilDiv(a.cols, tuning::kWidestBand));
  parallelRanges(a.cols, width, [&](Int begin, Int end) {
    const Workspace<Key<T>> least(end - begin);
    const Workspace<std::int32_t> rows(end - begin);
    keyLoops<T>().leastAcross(columnRange(a, begin, end), order, least.data(), rows.data());
    for (Int j = begin; j < end; ++j) record(args, 0, j, rows[j - begin]);
  });
}

// Ranks the winners of the segments, of which the last takes what is left over.
template <typename T>
void rankLongColumn(const RankColumnsArgs<T>& args, Int j, Order order) {
  const Strided<T> column = columnRange(args.a, j, j + 1);
  const Int k = args.indices.rows;
  const Int segments = column.rows / tuning::kRankedSegment;
  std::vector<T> winners(segments * k);
  std::vector<Int> rows(segments * k);
  parallelRanges(segments, 1, [&](Int segment, Int next) {
    const Int top = segment * tuning::kRankedSegment;
    const Int count = next == segments ? column.rows - top : tuning::kRankedSegment;
    const Band<T> band(rowRange(column, top, top + count));
    Ranker<T>(count, order).rank(band.column(0), count, k, [&](Int rank, Int position) {
      winners[segment * k + rank] = band.column(0)[position];
      rows[segment * k + rank] = top + position;
    });
  });
  Ranker<T>(segments * k, order).rank(winners.data(), segments * k, k, [&](Int rank, Int position) {
    record(args, rank, j, rows[position]);
  });
}

template <typename T>
void rankOrdered(const RankColumnsArgs<T>& args) {
  const Strided<T>& a = args.a;
  const Int k = args.indices.rows;
  const Order order{args.isDescending, args.putsNaNFirst, args.partsZeros};
  if (k == 1 && a.colStride == 1 && a.cols >= 8) return rankFirstAcross(args, order);
  if (a.rows >= 2 * tuning::kRankedSegment && 16 * k <= tuning::kRankedSegment) {
    for (Int j = 0; j < a.cols; ++j) rankLongColumn(args, j, order);
    return;
  }
  // Outside a piece, the sort of a single column may use the threads.
  if (a.cols == 1) return rankEach(args, 0, 1, order);
  const bool byNetwork = 2 * k > a.rows && suitsNetwork<std::int64_t>(a.rows, a.cols);
  const Int multiple = byNetwork ? kNetworkWidth<std::int64_t> : 1;
  parallelRanges(a.cols, ceilDiv(bandWidth(a), multiple) * multiple, [&](Int begin, Int end) {
    // The keys of small int64 values differ only in their last bits.
    if constexpr (std::is_floating_point_v<T> || sizeof(T) <= 4) {
      if (byNetwork) return rankByNetwork(args, begin, end, order);
    }
    rankEach(args, begin, end, order);
  });
}

}  // namespace

template <typename T>
void rankColumns(const RankColumnsArgs<T>& args) {
  if constexpr (!kIsComplex<T>) rankOrdered(args);
}

}  // namespace householder::arrays
