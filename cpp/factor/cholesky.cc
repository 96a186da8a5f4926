// The recursive Cholesky factorization of a real matrix, nearly all of it in our product kernel.
#include <algorithm>
#include <cmath>

#include "generated/kernels/factor_cholesky_by_tiles.h"
#include "kernels/product/tiles.h"
#include "runtime/parallel.h"
#include "tuning/products.h"

namespace householder::factor {
namespace {

// Recursion ends at one strip of tiles.
constexpr Int kLeaf = 6;

// About half, in whole leaves.
Int halfOf(Int order) { return ceilDiv(order, 2 * kLeaf) * kLeaf; }

// B ← B L⁻ᵀ.
template <typename T>
void solveRight(const Dense<T>& l, const Dense<T>& b) {
  if (l.cols > kLeaf) {
    const Int half = halfOf(l.cols);
    const Int rest = l.cols - half;
    solveRight(l.block(0, 0, half, half), columnRange(b, 0, half));
    subtractByTiles<T>(columnRange(b, 0, half), l.block(half, 0, rest, half),
                       columnRange(b, half, l.cols), false);
    return solveRight(l.block(half, half, rest, rest), columnRange(b, half, l.cols));
  }
  for (Int j = 0; j < l.cols; ++j) {
    T* column = b.column(j);
    for (Int k = 0; k < j; ++k) {
      const T factor = l(j, k);
      const T* solved = b.column(k);
      for (Int i = 0; i < b.rows; ++i) column[i] -= solved[i] * factor;
    }
    const T reciprocal = 1 / l(j, j);
    for (Int i = 0; i < b.rows; ++i) column[i] *= reciprocal;
  }
}

// Each row of B is solved alike however they are shared out.
template <typename T>
void solveRightInParallel(const Dense<T>& l, const Dense<T>& b) {
  const Int worthwhile = b.size() * l.cols / 2 / tuning::kTileWorkPerThread;
  const Int threads = std::clamp<Int>(worthwhile, 1, usableThreads());
  const Int pieces = ceilDiv(ceilDiv(b.rows, tuning::kTallestSolvedBlock), threads) * threads;
  parallelRanges(b.rows, ceilDiv(ceilDiv(b.rows, pieces), 16) * 16,
                 [&](Int top, Int bottom) { solveRight(l, rowRange(b, top, bottom)); });
}

// These two return how many columns they factored: all, or those before a pivot that is not
// positive.
template <typename T>
Int factorLeaf(const Dense<T>& a) {
  for (Int j = 0; j < a.cols; ++j) {
    for (Int k = 0; k < j; ++k) {
      for (Int i = j; i < a.rows; ++i) a(i, j) -= a(i, k) * a(j, k);
    }
    if (!(a(j, j) > 0)) return j;
    a(j, j) = std::sqrt(a(j, j));
    for (Int i = j + 1; i < a.rows; ++i) a(i, j) /= a(j, j);
  }
  return a.cols;
}

template <typename T>
Int factorHalves(const Dense<T>& a) {
  if (a.cols <= kLeaf) return factorLeaf(a);
  const Int half = halfOf(a.cols);
  const Int rest = a.cols - half;
  const Dense<T> first = a.block(0, 0, half, half);
  const Dense<T> below = a.block(half, 0, rest, half);
  const Dense<T> second = a.block(half, half, rest, rest);
  const Int factored = factorHalves(first);
  if (factored < half) return factored;
  solveRightInParallel(first, below);
  subtractByTiles<T>(below, below, second, true);
  return half + factorHalves(second);
}

}  // namespace

template <typename T>
FactorCholeskyByTilesResult factorCholeskyByTiles(const FactorCholeskyByTilesArgs<T>& args) {
  const Int factored = factorHalves(args.a);
  return {factored < args.a.cols ? static_cast<double>(factored) : -1};
}

}  // namespace householder::factor
