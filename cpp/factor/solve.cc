// Solves and inverts with triangular factors, a slab of columns on each thread.
#include <numeric>

#include "factor/factors.h"
#include "factor/slabs.h"
#include "generated/kernels/invert_factored.h"
#include "generated/kernels/solve_factored.h"
#include "runtime/workspace.h"

namespace householder::factor {
namespace {

// Solves for the identity's columns from `left` on, and skips the zeros that they begin with.
template <typename T>
void invertSlab(const Factors<T>& a, Int left, const Strided<T>& slab) {
  const Int n = a.order();
  const Int right = left + slab.cols;
  const Strided<T> trailing = a.matrix.block(left, left, n - left, n - left);
  const Strided<T> below = rowRange(slab, left, n);
  setDiagonalMatrix(rowRange(slab, 0, left), T{});
  setDiagonalMatrix(below, T{1});
  if (a.kind == FactorKind::Ldl) return a.solve(slab, false);
  if (a.kind == FactorKind::Upper) {
    return substitute(a.matrix.block(0, 0, right, right), kUpper, false, rowRange(slab, 0, right));
  }
  substitute(trailing, a.kind == FactorKind::Lu ? kUnitLower : kLower, false, below);
  if (a.kind == FactorKind::Lu) substitute(a.matrix, kUpper, false, slab);
  if (a.kind == FactorKind::Cholesky) substitute(trailing, kLower, true, below);
}

}  // namespace

template <typename T>
void solveFactored(const SolveFactoredArgs<T>& args) {
  const Factors<T> a = factorsOf(args);
  const Strided<T> b = args.b;
  forEachSlab(b, false,
              [&](Int left, Int right) { a.solve(columnRange(b, left, right), args.adjoint); });
}

template <typename T>
void invertFactored(const InvertFactoredArgs<T>& args) {
  const Factors<T> a = factorsOf(args);
  const Strided<T> x = args.x;
  const Int n = a.order();
  // Column j of U⁻¹ L⁻¹ is column `places[j]` of the inverse.
  const Scratch<Int> places(n, 1);
  std::iota(places.data, places.data + n, 0);
  swapRows(places, a.pivots.data(), 0, static_cast<Int>(a.pivots.size()));
  forEachSlab(x, a.kind == FactorKind::Upper, [&](Int left, Int right) {
    if (a.kind != FactorKind::Lu) return invertSlab(a, left, columnRange(x, left, right));
    const Scratch<T> slab(n, right - left);
    invertSlab(a, left, slab);
    for (Int j = left; j < right; ++j) std::copy_n(&slab(0, j - left), n, &x(0, places(j, 0)));
  });
}

}  // namespace householder::factor
