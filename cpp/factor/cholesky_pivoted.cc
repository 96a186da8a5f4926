// Cholesky with diagonal pivoting, as pstrf computes it. That swaps whole rows at every step,
// against the grain of memory. Here the finished panels get their swaps at the end, column by
// column.
#include <cmath>
#include <numeric>
#include <utility>

#include "factor/substitution.h"
#include "generated/kernels/factor_cholesky_pivoted.h"
#include "runtime/workspace.h"

namespace householder::factor {
namespace {

template <typename T>
struct PivotedCholesky {
  Strided<T> a;
  double limit;
  Int n = a.rows;
  Workspace<LapackInt> swaps{n};
  // What is left of the diagonal, or 0 where that is not positive.
  Workspace<Lane<T>> diagonal{n};
  Workspace<T> row{n};

  // Swaps rows and columns j and p > j in the lower triangle, from column `begin` on.
  void exchange(Int begin, Int j, Int p) const {
    for (Int k = begin; k < j; ++k) std::swap(a(j, k), a(p, k));
    for (Int k = j + 1; k < p; ++k) a(k, j) = conjugate(std::exchange(a(p, k), conjugate(a(k, j))));
    a(p, j) = conjugate(a(p, j));
    std::swap_ranges(a.column(j) + p + 1, a.column(j) + n, a.column(p) + p + 1);
    std::swap(a(j, j), a(p, p));
    std::swap(diagonal[j], diagonal[p]);
  }

  // Returns the column at which it stopped.
  Int factorPanel(Int begin, Int end) const {
    const auto positivePart = [](Lane<T> x) { return x > 0 ? x : 0; };
    Lane<T>* left = diagonal.data();
    for (Int i = begin; i < n; ++i) left[i] = positivePart(std::real(a(i, i)));
    for (Int j = begin; j < end; ++j) {
      const Int p = j + positionOfLargest(left + j, n - j);
      if (!(left[p] > limit)) return j;
      swaps[j] = static_cast<LapackInt>(p + 1);
      if (p != j) exchange(begin, j, p);
      T* column = a.column(j);
      column[j] = std::sqrt(left[j]);
      for (Int k = begin; k < j; ++k) row[k] = conjugate(a(j, k));
      subtractProduct(a.block(j + 1, begin, n - j - 1, j - begin), &row[begin], column + j + 1,
                      column[j]);
      for (Int i = j + 1; i < n; ++i) {
        left[i] = positivePart(left[i] - std::real(times(column[i], conjugate(column[i]))));
      }
    }
    return end;
  }

  void updateTrailing(Int begin, Int end) const {
    using namespace fortran;
    const LapackInt stride = narrow(a.colStride);
    pick<T>(ssyrk_, dsyrk_, cherk_, zherk_)('L', 'N', narrow(n - end), narrow(end - begin), -1,
                                            &a(end, begin), stride, 1, &a(end, end), stride, 1, 1);
  }

  Int factor(LapackInt* order) const {
    // A narrow panel, since all of it is read again for each of its columns.
    const Int width = std::min(std::max<Int>(ceilDiv(n, 128) * 8, 16), tuning::kWidestPivotedPanel);
    Int rank = 0;
    for (Int begin = 0; rank == begin && begin < n; begin += width) {
      rank = factorPanel(begin, std::min(n, begin + width));
      if (rank == begin + width && rank < n) updateTrailing(begin, rank);
    }
    parallelFor(rank / width, [&](Int panel) {
      const Int end = (panel + 1) * width;
      swapRows(columnRange(a, end - width, end), swaps.data(), end, rank);
    });
    std::iota(order, order + n, 1);
    swapRows<LapackInt>(asColumn(order, n), swaps.data(), 0, rank);
    return rank;
  }
};

}  // namespace

template <typename T>
FactorCholeskyPivotedResult factorCholeskyPivoted(const FactorCholeskyPivotedArgs<T>& args) {
  return {static_cast<double>(PivotedCholesky<T>{args.a, args.limit}.factor(args.order))};
}

}  // namespace householder::factor
