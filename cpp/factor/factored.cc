#include "factor/factored.h"

#include <numeric>

#include "binding/registry.h"
#include "factor/slabs.h"

namespace householder::factor {
namespace {

// solveFactored(dtype, factors, kind, pivots, b, adjoint): B ← A⁻¹ B or A⁻ᴴ B.
void solveFactored(Call& call) {
  withFloatType(call.floatDType(), [&](auto zero) {
    using T = decltype(zero);
    const Factored<T> a(call);
    const Strided<T> b = readColumnMajor<T>(call, "b");
    const bool adjoint = call.flag("adjoint");
    requireShape("b", b, a.order(), b.cols);
    call.run(a.factors.size() + b.size(), [=](Outputs&) {
      forEachSlab(b, false,
                  [&](Int left, Int right) { a.solve(columnRange(b, left, right), adjoint); });
    });
  });
}

// Solves for the identity's columns from `left` on, and skips the zeros that they begin with.
template <typename T>
void invertSlab(const Factored<T>& a, Int left, const Strided<T>& slab) {
  const Int n = a.order();
  const Int right = left + slab.cols;
  const Strided<T> trailing = a.factors.block(left, left, n - left, n - left);
  const Strided<T> below = rowRange(slab, left, n);
  setDiagonalMatrix(rowRange(slab, 0, left), T{});
  setDiagonalMatrix(below, T{1});
  if (a.kind == 'H') return a.solve(slab, false);
  if (a.kind == 'U') {
    return substitute(a.factors.block(0, 0, right, right), kUpper, false, rowRange(slab, 0, right));
  }
  substitute(trailing, a.kind == 'G' ? kUnitLower : kLower, false, below);
  if (a.kind == 'G') substitute(a.factors, kUpper, false, slab);
  if (a.kind == 'P') substitute(trailing, kLower, true, below);
}

// invertFactored(dtype, factors, kind, pivots, x) writes A⁻¹; for the kind P, its lower triangle.
void invertFactored(Call& call) {
  withFloatType(call.floatDType(), [&](auto zero) {
    using T = decltype(zero);
    const Factored<T> a(call);
    const Strided<T> x = readColumnMajor<T>(call, "x");
    const Int n = a.order();
    requireShape("x", x, n, n);
    call.run(2 * x.size(), [=](Outputs&) {
      // Column j of U⁻¹ L⁻¹ is column `places[j]` of the inverse.
      const Scratch<Int> places(n, 1);
      std::iota(places.data, places.data + n, 0);
      swapRows(places, a.pivots.data(), 0, static_cast<Int>(a.pivots.size()));
      forEachSlab(x, a.kind == 'U', [&](Int left, Int right) {
        if (a.kind != 'G') return invertSlab(a, left, columnRange(x, left, right));
        const Scratch<T> slab(n, right - left);
        invertSlab(a, left, slab);
        for (Int j = left; j < right; ++j) std::copy_n(&slab(0, j - left), n, &x(0, places(j, 0)));
      });
    });
  });
}

const Registration solveRoutine("solveFactored", solveFactored);
const Registration invertRoutine("invertFactored", invertFactored);

}  // namespace
}  // namespace householder::factor
