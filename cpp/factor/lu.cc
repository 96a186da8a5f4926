// LU with partial pivoting, as getrf computes it: blocks of recursively split panels.
#include "factor/lu.h"

#include <numeric>

#include "base/prefetch.h"
#include "factor/substitution.h"
#include "generated/kernels/factor_lu.h"
#include "runtime/parallel.h"
#include "runtime/pipeline.h"
#include "runtime/workspace.h"

namespace householder::factor {
namespace {

// As swapRows, for columns that are not in cache. No prefetcher can foresee the pivots' rows.
template <typename T>
void swapColdRows(const Strided<T>& a, const LapackInt* pivots, Int begin, Int end) {
  for (Int j = 0; j < a.cols; ++j) {
    T* column = a.column(j);
    const T* upcoming = a.column(std::min(j + 2, a.cols - 1));
    for (Int i = begin; i < end; ++i) {
      const Int other = pivots[i] - 1;
      prefetchToWrite(upcoming + other);
      std::swap(column[i], column[other]);
    }
  }
}

template <typename T>
struct Lu {
  Strided<T> a;
  LapackInt* pivots;

  // Applies the factored columns `begin` to `end` to the columns `left` to `right`.
  void update(Int begin, Int end, Int left, Int right) const {
    const Int width = end - begin;
    const Strided<T> columns = columnRange(a, left, right);
    const Strided<T> upper = rowRange(columns, begin, end);
    if (a.rows < tuning::kLeastColdRows) {
      swapRows(columns, pivots, begin, end);
    } else {
      swapColdRows(columns, pivots, begin, end);
    }
    substitute(a.block(begin, begin, width, width), kUnitLower, false, upper);
    gemm('N', 'N', -1, a.block(end, begin, a.rows - end, width), upper, 1,
         rowRange(columns, end, a.rows));
  }

  // Brings each column up to date only when its turn comes, so that it is written once.
  void factorLeaf(Int begin, Int end) const {
    for (Int j = begin; j < end; ++j) {
      T* column = &a(0, j);
      substituteVector(a.block(begin, begin, j - begin, j - begin), kUnitLower, false,
                       column + begin);
      subtractProduct(a.block(j, begin, a.rows - j, j - begin), column + begin, column + j);
      const Int pivot = j + positionOfLargest(column + j, a.rows - j);
      pivots[j] = static_cast<LapackInt>(pivot + 1);
      for (Int k = begin; k < end; ++k) std::swap(a(j, k), a(pivot, k));
      if (column[j] != T{}) divide(column + j + 1, a.rows - j - 1, column[j]);
    }
  }

  void factorPanel(Int begin, Int end) const {
    if (end - begin <= tuning::kTriangularLeaf) return factorLeaf(begin, end);
    const Int split = begin + halfInLeaves(end - begin, tuning::kTriangularLeaf);
    factorPanel(begin, split);
    update(begin, split, split, end);
    factorPanel(split, end);
    swapRows(columnRange(a, begin, split), pivots, split, end);
  }

  // Puts the rows below a panel in their final order. Nearly all of them move, so this finds the
  // order once and then reads each column straight through.
  void applyLaterSwaps(Int begin, Int end, Int depth) const {
    const Scratch<LapackInt> sources(a.rows, 1);
    std::iota(sources.data, sources.data + a.rows, 0);
    swapRows(sources, pivots, end, depth);
    const Workspace<T> before(a.rows);
    for (Int j = begin; j < end; ++j) {
      T* column = &a(0, j);
      std::copy(column + end, column + a.rows, before.data() + end);
      for (Int i = end; i < a.rows; ++i) column[i] = before[sources.data[i]];
    }
  }

  void factor() const {
    const Int depth = std::min(a.rows, a.cols);
    const Int width = tuning::panelWidth(depth);
    const bool isShared = a.size() >= tuning::kLeastSharedLu * tuning::kLeastSharedLu;
    runPipeline(
        depth, a.cols, width, [&](Int begin, Int end) { factorPanel(begin, end); },
        [&](Int begin, Int end, Int left, Int right) { update(begin, end, left, right); },
        isShared);
    const Int panels = ceilDiv(depth, width) - 1;
    parallelRanges(panels, isShared ? 1 : panels + 1, [&](Int first, Int end) {
      for (Int i = first; i < end; ++i) applyLaterSwaps(i * width, (i + 1) * width, depth);
    });
  }
};

}  // namespace

template <typename T>
void luInPlace(const Strided<T>& a, LapackInt* pivots) {
  Lu<T>{a, pivots}.factor();
}

template void luInPlace(const Strided<float>&, LapackInt*);
template void luInPlace(const Strided<double>&, LapackInt*);
template void luInPlace(const Strided<Complex64>&, LapackInt*);
template void luInPlace(const Strided<Complex128>&, LapackInt*);

template <typename T>
void factorLu(const FactorLuArgs<T>& args) {
  const Int depth = std::min(args.a.rows, args.a.cols);
  const Workspace<LapackInt> own(depth);
  luInPlace<T>(args.a, own.data());
  std::copy_n(own.data(), depth, args.pivots);
}

}  // namespace householder::factor
