// Halving a large triangle puts nearly all the work in gemm. A small one is solved in registers,
// for a panel of right sides that lie side by side in the lanes of a few vectors.
#include "kernels/product/triangles.h"

#include "kernels/blas.h"
#include "kernels/product/panel_solvers.h"
#include "kernels/product/side_panels.h"
#include "runtime/workspace.h"
#include "tuning/products.h"

namespace householder {
namespace {

// Whether the first unknown is found first.
bool isForwards(TriangularSolve how) {
  return how.triangle.isLower == ((how.side == 'L') == (how.trans == 'N'));
}

template <typename T>
void solveByPanels(TriangularSolve how, const Strided<T>& a, const Strided<T>& b) {
  const Int n = a.rows;
  const Strided<T> x = how.side == 'L' ? b.transposed() : b;
  Strided<T> lower = (how.side == 'L') == (how.trans == 'N') ? a : a.transposed();
  // Read from its last element, an upper triangle is a lower one.
  const bool isReversed = !isForwards(how);
  if (isReversed) lower = {&lower(n - 1, n - 1), n, n, -lower.rowStride, -lower.colStride};
  // A conjugate matrix is the same as conjugate right sides and solutions.
  const Lane<T> sign = how.trans == 'C' ? -1 : 1;
  const auto& [wide, narrow] = panelSolvers<T>();
  const Workspace<T> panel(n * wide.width);
  for (Int top = 0; top < x.rows;) {
    const auto [width, solve] = x.rows - top > narrow.width ? wide : narrow;
    const Strided<T> part = rowRange(x, top, std::min(x.rows, top + width));
    packSides(part, sign, panel.data(), width);
    solve(lower, how.triangle.hasUnitDiagonal, &panel[isReversed ? (n - 1) * width : 0],
          isReversed ? -width : width, panel.data());
    unpackSides(panel.data(), width, sign, part);
    top += width;
  }
}

}  // namespace

template <typename T>
void solveTriangle(TriangularSolve how, const Strided<T>& a, const Strided<T>& b) {
  const Int n = a.rows;
  if (b.size() == 0) return;
  const Int leaf = kIsComplex<T> ? tuning::kLargestPanelSolve / 2 : tuning::kLargestPanelSolve;
  if (n <= leaf) return solveByPanels(how, a, b);
  const bool isLeft = how.side == 'L';
  const Int split = ceilDiv(n / 2, leaf / 2) * (leaf / 2);
  const auto part = [&](Int begin, Int end) {
    return std::pair(a.block(begin, begin, end - begin, end - begin),
                     isLeft ? rowRange(b, begin, end) : columnRange(b, begin, end));
  };
  auto first = part(0, split);
  auto second = part(split, n);
  if (!isForwards(how)) std::swap(first, second);
  const Strided<T> corner = how.triangle.isLower ? a.block(split, 0, n - split, split)
                                                 : a.block(0, split, split, n - split);
  solveTriangle(how, first.first, first.second);
  if (isLeft) {
    gemm(how.trans, 'N', -1, corner, first.second, 1, second.second);
  } else {
    gemm('N', how.trans, -1, first.second, corner, 1, second.second);
  }
  solveTriangle(how, second.first, second.second);
}

template <typename T>
void solveTriangleInParallel(TriangularSolve how, const Strided<T>& a, const Strided<T>& b) {
  if (b.size() == 0) return;
  const bool isLeft = how.side == 'L';
  const Int sides = isLeft ? b.cols : b.rows;
  const Int worthwhile = b.size() * a.rows / (kIsComplex<T> ? 1 : 2) / tuning::kTileWorkPerThread;
  const Int threads = std::clamp<Int>(worthwhile, 1, usableThreads());
  const Int pieces = ceilDiv(ceilDiv(sides, tuning::kMostSidesSolved), threads) * threads;
  parallelRanges(sides, ceilDiv(ceilDiv(sides, pieces), 16) * 16, [&](Int begin, Int end) {
    solveTriangle(how, a, isLeft ? columnRange(b, begin, end) : rowRange(b, begin, end));
  });
}

// NOLINTBEGIN(bugprone-macro-parentheses): T is a type.
#define HOUSEHOLDER_TRIANGLES(T)                                                      \
  template void solveTriangle(TriangularSolve, const Strided<T>&, const Strided<T>&); \
  template void solveTriangleInParallel(TriangularSolve, const Strided<T>&, const Strided<T>&);
// NOLINTEND(bugprone-macro-parentheses)

HOUSEHOLDER_TRIANGLES(float)
HOUSEHOLDER_TRIANGLES(double)
HOUSEHOLDER_TRIANGLES(Complex64)
HOUSEHOLDER_TRIANGLES(Complex128)

}  // namespace householder
