// The recursive Cholesky factorization, nearly all of it in our product kernel.
#include "factor/cholesky.h"

#include <cmath>

#include "base/scalar.h"
#include "generated/kernels/factor_cholesky_by_tiles.h"
#include "kernels/arithmetic.h"
#include "kernels/product/product.h"
#include "kernels/product/triangles.h"

namespace householder::factor {
namespace {

// Recursion ends at two strips of tiles.
constexpr Int kLeaf = 12;

template <typename T>
Int factorLeaf(const Dense<T>& a) {
  for (Int j = 0; j < a.cols; ++j) {
    for (Int k = 0; k < j; ++k) {
      const T factor = conjugate(a(j, k));
      for (Int i = j; i < a.rows; ++i) a(i, j) -= times(a(i, k), factor);
    }
    if (!(std::real(a(j, j)) > 0)) return j;
    const Lane<T> root = std::sqrt(std::real(a(j, j)));
    a(j, j) = root;
    for (Int i = j + 1; i < a.rows; ++i) a(i, j) /= root;
  }
  return a.cols;
}

}  // namespace

template <typename T>
Int choleskyInPlace(const Dense<T>& a) {
  if (a.cols <= kLeaf || !hasFloatKernels()) return factorLeaf(a);
  const Int half = ceilDiv(a.cols, 2 * kLeaf) * kLeaf;
  const Int rest = a.cols - half;
  const Dense<T> first = a.block(0, 0, half, half);
  const Dense<T> below = a.block(half, 0, rest, half);
  const Dense<T> second = a.block(half, half, rest, rest);
  const Int factored = choleskyInPlace(first);
  if (factored < half) return factored;
  solveTriangleInParallel<T>({'R', 'C', {true, false}}, first, below);
  Product<T> update{below, below.transposed(), second, -1, 1};
  update.conjugateB = true;
  update.lastDiagonal = 0;
  multiplyFloats(update);
  return half + choleskyInPlace(second);
}

template Int choleskyInPlace(const Dense<float>&);
template Int choleskyInPlace(const Dense<double>&);
template Int choleskyInPlace(const Dense<Complex64>&);
template Int choleskyInPlace(const Dense<Complex128>&);

template <typename T>
FactorCholeskyByTilesResult factorCholeskyByTiles(const FactorCholeskyByTilesArgs<T>& args) {
  const Int factored = choleskyInPlace(args.a);
  return {factored < args.a.cols ? static_cast<double>(factored) : -1};
}

}  // namespace householder::factor
