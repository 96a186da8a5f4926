// gemm, syrk, herk and trsm in our own kernels, for raw calls and for those that LAPACK makes.
#include "host/own_level3.h"
#include "kernels/arithmetic.h"
#include "kernels/product/product.h"
#include "kernels/product/triangles.h"

namespace householder {
namespace {

template <typename T>
Strided<T> operand(char trans, const Dense<T>& a) {
  return trans == 'N' ? Strided<T>(a) : a.transposed();
}

// A product with a side of 1 is left to OpenBLAS too, which has vector kernels for it.
bool isWorthTiles(Int rows, Int cols, Int depth) {
  return std::min({rows, cols, depth}) > 1 && hasFloatKernels();
}

template <typename T>
void scale(const Dense<T>& a, T factor) {
  for (Int j = 0; j < a.cols; ++j) {
    for (Int i = 0; i < a.rows; ++i) a(i, j) = times(a(i, j), factor);
  }
}

// Tiles scale by real numbers alone.
template <typename T>
Product<T> productOf(T alpha, const Strided<T>& a, const Strided<T>& b, Lane<T> beta,
                     const Dense<T>& c) {
  Product<T> product{a, b, c, std::real(alpha), beta};
  if (std::imag(alpha) != 0) {
    product.alpha = 1;
    product.factorOfA = alpha;
  }
  return product;
}

template <typename T>
bool ownGemm(char transA, char transB, T alpha, const Dense<T>& a, const Dense<T>& b, T beta,
             const Dense<T>& c) {
  const Strided<T> left = operand(transA, a);
  if (alpha == T{} || !isWorthTiles(c.rows, c.cols, left.cols)) return false;
  if (std::imag(beta) != 0) {
    scale(c, beta);
    beta = 1;
  }
  Product<T> product = productOf(alpha, left, operand(transB, b), std::real(beta), c);
  product.conjugateA = transA == 'C';
  product.conjugateB = transB == 'C';
  multiplyFloats(product);
  return true;
}

template <typename T>
bool ownSyrk(bool isHermitian, char uplo, char trans, T alpha, const Dense<T>& a, T beta,
             const Dense<T>& c) {
  const Strided<T> left = operand(trans, a);
  if (alpha == T{} || !isWorthTiles(c.rows, c.cols, left.cols)) return false;
  const bool scalesFirst = std::imag(beta) != 0;
  for (Int j = 0; scalesFirst && j < c.cols; ++j) {
    scale(uplo == 'L' ? c.block(j, j, c.rows - j, 1) : c.block(0, j, j + 1, 1), beta);
  }
  Product<T> product =
      productOf(alpha, left, left.transposed(), scalesFirst ? 1 : std::real(beta), c);
  product.conjugateA = isHermitian && trans != 'N';
  product.conjugateB = isHermitian && trans == 'N';
  (uplo == 'L' ? product.lastDiagonal : product.firstDiagonal) = 0;
  multiplyFloats(product);
  for (Int j = 0; isHermitian && j < c.cols; ++j) c(j, j) = std::real(c(j, j));
  return true;
}

template <typename T>
bool ownTrsm(char side, char uplo, char trans, char diag, T alpha, const Dense<T>& a,
             const Dense<T>& b) {
  if (alpha == T{} || !isWorthTiles(b.rows, b.cols, a.rows)) return false;
  if (alpha != T{1}) scale(b, alpha);
  solveTriangleInParallel<T>({side, trans, {uplo == 'L', diag == 'U'}}, a, b);
  return true;
}

template <typename... Types>
bool offer() noexcept {
  ((host::ownLevel3<Types> = {ownGemm<Types>, ownSyrk<Types>, ownTrsm<Types>}), ...);
  return true;
}

[[maybe_unused]] const bool kIsOffered = offer<float, double, Complex64, Complex128>();

}  // namespace
}  // namespace householder
