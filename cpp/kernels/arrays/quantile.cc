// Quantiles, by selection.
#include <atomic>
#include <cmath>
#include <cstring>
#include <optional>
#include <vector>

#include "generated/kernels/column_quantiles.h"
#include "kernels/arrays/bands.h"
#include "kernels/arrays/key_loops.h"
#include "tuning/arrays.h"

namespace householder::arrays {
namespace {

constexpr Order kAscending{false, false, true};
constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();

template <typename T>
double valueOf(Key<T> key) {
  const Key<T> bits = reverseNegative(key);
  T value = 0;
  std::memcpy(&value, &bits, sizeof value);
  return value;
}

// Exact at both ends and for equal ends, and finite if they are.
double interpolate(double low, double high, double fraction) {
  if (fraction == 0 || low == high) return low;
  const double gap = high - low;
  if (!std::isfinite(gap)) return low * (1 - fraction) + high * fraction;
  if (fraction == 0.5 && std::isfinite(low + high)) return (low + high) / 2;
  return fraction < 0.5 ? low + gap * fraction : high - gap * (1 - fraction);
}

// The quantile of a column with `missing` NaNs, from a run of its ranks. Nothing if it lies
// outside.
template <typename T>
std::optional<double> quantileAmong(const ColumnQuantilesArgs<T>& args, Int missing, Key<T>* keys,
                                    Tally run) {
  if (missing == args.a.rows || (missing > 0 && !args.skipsNaN)) return kNaN;
  const double place = args.q * static_cast<double>(args.a.rows - missing - 1);
  const double fraction = place - std::floor(place);
  const Int rank = static_cast<Int>(place) - run.below;
  if (rank < 0 || rank + (fraction > 0 ? 1 : 0) >= run.within) return std::nullopt;
  const auto [at, next] = keyLoops<T>().select(keys, run.within, rank);
  return interpolate(valueOf<T>(at), valueOf<T>(next), fraction);
}

template <typename T>
void quantilesOfBand(const ColumnQuantilesArgs<T>& args, Int begin, Int end) {
  const Int rows = args.a.rows;
  const Band<T> band(columnRange(args.a, begin, end));
  const Workspace<Key<T>> keys(rows);
  for (Int j = begin; j < end; ++j) {
    const Int missing = keyLoops<T>().load(band.column(j - begin), rows, kAscending, keys.data());
    args.quantiles[j] = quantileAmong(args, missing, keys.data(), {0, rows}).value_or(kNaN);
  }
}

// Keys that are four standard deviations of a sample's rank to either side of the quantile.
template <typename T>
std::pair<Key<T>, Key<T>> bracketOf(const Strided<T>& column, double q) {
  const Int size = tuning::kQuantileSample;
  std::vector<T> sample(size);
  for (Int i = 0; i < size; ++i) {
    // Multiples of the golden ratio spread evenly, and fall in step with no period of the data.
    const double turns = static_cast<double>(i) * 0.6180339887498949;
    sample[i] =
        column(static_cast<Int>((turns - std::floor(turns)) * static_cast<double>(column.rows)), 0);
  }
  std::vector<Key<T>> keys(size);
  const Int count = size - keyLoops<T>().load(sample.data(), size, kAscending, keys.data());
  const auto keyAt = [&](Int rank) {
    if (rank < 0) return std::numeric_limits<Key<T>>::min();
    if (rank >= count) return std::numeric_limits<Key<T>>::max();
    return keyLoops<T>().select(std::vector(keys).data(), size, rank).at;
  };
  const auto middle = static_cast<Int>(q * static_cast<double>(count));
  const auto margin = static_cast<Int>(2 * std::sqrt(count)) + 1;
  return {keyAt(middle - margin), keyAt(middle + margin)};
}

// As Floyd and Rivest: one pass, which threads share, keeps only what lies within a bracket.
template <typename T>
void quantileOfLongColumn(const ColumnQuantilesArgs<T>& args, Int j) {
  const Strided<T> column = columnRange(args.a, j, j + 1);
  const auto bracket = bracketOf(column, args.q);
  // Twice what the bracket should hold. Many ties can overfill it.
  const auto root = static_cast<Int>(std::sqrt(tuning::kQuantileSample));
  const Int room = std::min(column.rows, 8 * column.rows / root);
  const Workspace<Key<T>> kept(room);
  std::atomic<Int> missing{0};
  std::atomic<Int> below{0};
  std::atomic<Int> within{0};
  parallelRanges(column.rows, tuning::kRankedSegment, [&](Int top, Int bottom) {
    const Int count = bottom - top;
    const Band<T> band(rowRange(column, top, bottom));
    const Workspace<Key<T>> keys(count);
    missing += keyLoops<T>().load(band.column(0), count, kAscending, keys.data());
    const Tally tally = keyLoops<T>().keepWithin(keys.data(), count, bracket.first, bracket.second);
    below += tally.below;
    const Int start = within.fetch_add(tally.within);
    if (start + tally.within <= room) std::copy_n(keys.data(), tally.within, kept.data() + start);
  });
  const Tally run{below, within <= room ? within.load() : 0};
  const std::optional<double> quantile = quantileAmong(args, missing, kept.data(), run);
  if (!quantile) return quantilesOfBand(args, j, j + 1);
  args.quantiles[j] = *quantile;
}

}  // namespace

template <typename T>
void columnQuantiles(const ColumnQuantilesArgs<T>& args) {
  if (args.a.rows >= 2 * tuning::kRankedSegment) {
    for (Int j = 0; j < args.a.cols; ++j) quantileOfLongColumn(args, j);
    return;
  }
  parallelRanges(args.a.cols, bandWidth(args.a),
                 [&](Int begin, Int end) { quantilesOfBand(args, begin, end); });
}

}  // namespace householder::arrays
