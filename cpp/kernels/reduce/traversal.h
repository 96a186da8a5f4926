// Walks a matrix in the order of its memory, handing contiguous runs to a reduction's loops.
#pragma once

#include <cstdlib>

#include "kernels/copy.h"
#include "kernels/reduce/loops.h"
#include "kernels/reduce/pairwise.h"
#include "runtime/workspace.h"

namespace householder {

// The rows of a whole number of leaves that are worth giving to a thread.
inline Int shareOf(Int leafLength, Int width) {
  return ceilDiv(kElementsPerThread, leafLength * width) * leafLength;
}

template <typename T, typename Total>
class Traversal {
 public:
  Traversal(const Loops<T, Total>& loops, Deviation<T> deviation)
      : loops_(loops), deviation_(deviation) {}

  // The total of each column of a matrix that is not empty.
  void reduceColumns(const Strided<T>& a, Total* totals) const {
    const bool rowsAreCloser = a.cols >= 8 && std::abs(a.colStride) < std::abs(a.rowStride);
    if (rowsAreCloser || a.rows <= kTermsPerTotal) return reduceAcross(a, totals);
    if (a.cols == 1) {
      *totals = reduceDown(a, 0);
      return;
    }
    parallelRanges(a.cols, columnGrain(a.rows), [&](Int left, Int right) {
      for (Int j = left; j < right; ++j) totals[j] = reduceDown(a, j);
    });
  }

  // The total of a matrix that is not empty, about at most one centre.
  Total reduceWhole(Strided<T> a) const {
    if (isOneRun(a.transposed())) a = a.transposed();
    if (isOneRun(a)) a = asOneColumn(a);
    if (a.cols > a.rows) a = a.transposed();
    if (a.cols == 1) return reduceDown(a, 0);

    const bool isCentred = deviation_.centres != nullptr;
    const Workspace<Wide<T>> centres(isCentred ? a.cols : 0);
    if (isCentred) std::fill_n(centres.data(), a.cols, *deviation_.centres);
    const Workspace<Total> totals(a.cols);
    const Traversal ofColumns(loops_, {deviation_.scale, isCentred ? centres.data() : nullptr});
    ofColumns.reduceColumns(a, totals.data());
    fold(totals.data(), a.cols, 1);
    return totals[0];
  }

 private:
  // Combines `count` lists of `width` totals pairwise, into the first.
  void fold(Total* lists, Int count, Int width) const {
    for (; count > 1; count -= count / 2) {
      loops_.merge(lists, lists + (count - count / 2) * width, count / 2 * width);
    }
  }

  Total reduceDown(const Strided<T>& a, Int j) const {
    const auto leaf = [&](Int top, Int bottom) {
      Gatherer<T> gather;
      const Int count = bottom - top;
      return loops_.down(gather(&a(top, j), a.rowStride, count), count, deviation_.from(j));
    };
    if (a.rows <= kLongestRun) return leaf(0, a.rows);
    return parallelPairwise(a.rows, kLongestRun, shareOf(kLongestRun, 1), leaf,
                            [&](Total x, Total y) { return loops_.combine(x, y); });
  }

  // At most kTermsPerTotal rows, which are first made contiguous if need be.
  void reduceLeaf(const Strided<T>& a, Deviation<T> deviation, Total* totals) const {
    if (a.colStride == 1) return loops_.across(a, deviation, totals);
    constexpr Int kWidth = 128;
    const Workspace<T> rows(kWidth * a.rows);
    for (Int left = 0; left < a.cols; left += kWidth) {
      const Strided<T> part = columnRange(a, left, std::min(a.cols, left + kWidth));
      const Strided<T> turned{rows.data(), part.cols, part.rows, kWidth};
      copyColumns(part.transposed(), turned, 0, turned.cols);
      loops_.across(turned.transposed(), deviation.from(left), totals + left);
    }
  }

  // `spare` has a row of totals for each halving.
  void reduceBand(const Strided<T>& a, Deviation<T> deviation, Total* totals, Total* spare) const {
    if (a.rows <= kTermsPerTotal) return reduceLeaf(a, deviation, totals);
    const Int middle = ceilDiv(a.rows, kTermsPerTotal) / 2 * kTermsPerTotal;
    reduceBand(rowRange(a, 0, middle), deviation, totals, spare);
    reduceBand(rowRange(a, middle, a.rows), deviation, spare, spare + a.cols);
    loops_.merge(totals, spare, a.cols);
  }

  void reduceAcross(const Strided<T>& a, Total* totals) const {
    const Int bands = ceilDiv(a.cols, tuning::kWidestBand);
    const Int width = ceilDiv(a.cols, bands);
    const Int height = std::min(a.rows, shareOf(4 * kTermsPerTotal, width));
    const Int shares = ceilDiv(a.rows, height);
    Int halvings = 0;
    while ((kTermsPerTotal << halvings) < height) ++halvings;

    const Workspace<Total> partials(shares > 1 ? shares * a.cols : 0);
    Total* lists = shares > 1 ? partials.data() : totals;
    const Int grain = std::max<Int>(1, kElementsPerThread / (height * width));
    parallelRanges(shares * bands, grain, [&](Int begin, Int end) {
      const Workspace<Total> spare(halvings * width);
      for (Int piece = begin; piece < end; ++piece) {
        const Int share = piece / bands;
        const Int left = piece % bands * width;
        const auto rows = rowRange(a, share * height, std::min(a.rows, (share + 1) * height));
        reduceBand(columnRange(rows, left, std::min(a.cols, left + width)), deviation_.from(left),
                   lists + share * a.cols + left, spare.data());
      }
    });
    fold(lists, shares, a.cols);
    if (lists != totals) std::copy_n(lists, a.cols, totals);
  }

  const Loops<T, Total>& loops_;
  Deviation<T> deviation_;
};

}  // namespace householder
