// Makes masks, chooses by them, and counts and lists what they mark.
#include <numeric>
#include <vector>

#include "generated/kernels/choose_elements.h"
#include "generated/kernels/count_nonzero.h"
#include "generated/kernels/list_marked.h"
#include "generated/kernels/mark_elements.h"
#include "kernels/elementwise/program.h"
#include "kernels/reduce/traversal.h"

namespace householder::arrays {
namespace {
using elementwise::Tile;

// The tiles of an elementwise program all have one dtype. These may differ, so they are cut for
// the widest.
constexpr Int kTileBytes = 16384;
constexpr Int kCrossedTileRows = 64;

// Presents the tiles of an operand with contiguous columns.
template <typename T>
class TileReader {
 public:
  explicit TileReader(const Strided<T>& a)
      : a_(a), buffer_(a.rowStride == 1 ? 0 : kTileBytes / Int{sizeof(T)}) {}

  Dense<T> operator()(const Tile& tile) {
    const Strided<T> from = a_.block(tile.top, tile.left, tile.rows, tile.cols);
    if (a_.rowStride == 1) return {from.data, from.rows, from.cols, from.colStride};
    if (a_.rowStride == 0 && a_.colStride == 0) {
      if (filled_ < tile.rows) std::fill_n(buffer_.data(), tile.rows, T(*a_.data));
      filled_ = std::max(filled_, tile.rows);
      return {buffer_.data(), tile.rows, tile.cols, 0};
    }
    const Dense<T> to{buffer_.data(), tile.rows, tile.cols, tile.rows};
    if (a_.rowStride != 0) {
      copyColumns<T>(from, to, 0, to.cols);
    } else {
      for (Int j = 0; j < to.cols; ++j) std::fill_n(to.column(j), to.rows, from(0, j));
    }
    return to;
  }

 private:
  Strided<T> a_;
  Workspace<T> buffer_;
  Int filled_ = 0;
};

// Calls `body` with each tile of every operand, and last with that of `out`, which is column-major.
template <typename Body, typename Out, typename... T>
void forEachTile(const Body& body, Strided<Out> out, Strided<T>... operands) {
  if (out.rows == 1 && out.colStride == 1) {
    out = out.transposed();
    ((operands = operands.transposed()), ...);
  } else if (isOneRun(out) && (isOneRun(operands) && ...)) {
    out = asOneColumn(out);
    ((operands = asOneColumn(operands)), ...);
  }
  constexpr Int kTileElements = kTileBytes / Int{std::max({sizeof(Out), sizeof(T)...})};
  const bool isCrossed = ((operands.colStride != 0 && runsAlongRows(operands)) || ...);
  const Int height = std::min(out.rows, isCrossed ? kCrossedTileRows : kTileElements);
  const Int width = kTileElements / height;
  const Int down = ceilDiv(out.rows, height);
  const auto run = [&](Int begin, Int end, auto&&... read) {
    for (Int index = begin; index < end; ++index) {
      const Int top = index % down * height;
      const Int left = index / down * width;
      const Tile tile{top, left, std::min(height, out.rows - top),
                      std::min(width, out.cols - left)};
      body(read(tile)..., Dense<Out>{&out(top, left), tile.rows, tile.cols, out.colStride});
    }
  };
  // Narrow elements pass quickly, so a thread takes as many bytes as it would of float64.
  parallelRanges(down * ceilDiv(out.cols, width), ceilDiv(8 * kElementsPerThread, kTileBytes),
                 [&](Int begin, Int end) { run(begin, end, TileReader<T>(operands)...); });
}

}  // namespace

template <typename T>
void markElements(const MarkElementsArgs<T>& args) {
  const auto mark = maskLoops<T>().mark;
  forEachTile([&](Dense<T> a, Dense<T> b, Mask out) { mark(args.relation, a, b, out); }, args.mask,
              args.a, args.b);
}

template <typename T>
void chooseElements(const ChooseElementsArgs<T>& args) {
  forEachTile(maskLoops<T>().choose, args.out, args.mask, args.a, args.b);
}

template <typename T>
void countNonzero(const CountNonzeroArgs<T>& args) {
  const Traversal<T, double> traversal(maskLoops<T>().nonzero, {});
  if (args.isWhole) {
    *args.counts = traversal.reduceWhole(args.a);
  } else {
    traversal.reduceColumns(args.a, args.counts);
  }
}

void listMarked(const ListMarkedArgs& args) {
  const Strided<std::int8_t>& marks = args.a;
  const Traversal<std::int8_t, double> counter(maskLoops<std::int8_t>().nonzero, {});
  const Int grain = kElementsPerThread;
  std::vector<Int> starts(ceilDiv(marks.rows, grain) + 1);
  parallelRanges(marks.rows, grain, [&](Int begin, Int end) {
    starts[begin / grain + 1] = static_cast<Int>(counter.reduceWhole(rowRange(marks, begin, end)));
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  parallelRanges(marks.rows, grain, [&](Int begin, Int end) {
    const Int last = std::min(starts[begin / grain + 1], args.positions.rows);
    std::int32_t* positions = args.positions.data;
    // Each position is written, and kept only if it is marked.
    for (Int i = begin, next = starts[begin / grain]; i < end && next < last; ++i) {
      positions[next] = static_cast<std::int32_t>(i);
      next += marks.data[i] != 0 ? 1 : 0;
    }
  });
}

}  // namespace householder::arrays
