// Matrix products in our own kernels.
#include "kernels/product/tiles.h"

#include "generated/kernels/has_float_tiles.h"
#include "generated/kernels/integer_product.h"
#include "generated/kernels/tiled_product.h"
#include "kernels/product/blocks.h"
#include "kernels/product/matrix_vector.h"

namespace householder {
namespace {

void requireFloatKernels() {
  if (!hasFloatKernels()) throw Failure::backend("this processor has no such kernel");
}

template <typename T>
bool hasContiguousLines(const Strided<T>& a) {
  return a.rowStride == 1 || a.colStride == 1;
}

template <typename T>
void multiplyReals(Product<T> product, bool isSymmetric) {
  const Strided<T>& a = product.a;
  const Strided<T>& b = product.b;
  const Strided<T>& c = product.c;
  if (c.cols == 1 && hasContiguousLines(a)) {
    return multiplyByVector(product.alpha, a, b, product.beta, c);
  }
  if (c.rows == 1 && hasContiguousLines(b)) {
    return multiplyByVector(product.alpha, b.transposed(), a.transposed(), product.beta,
                            c.transposed());
  }
  // Even in full A Aᵀ is exactly symmetric, since both halves sum the same products in one order.
  const bool isHalved = isSymmetric && std::min(a.rows, a.cols) >= tuning::kLeastHalvedGram;
  if (isHalved) product.lastDiagonal = 0;
  multiplyInSlabs(product);
  if (isHalved) mirrorLower(c, false);
}

}  // namespace

bool hasFloatKernels() { return microkernels<double>().multiplyTile != nullptr; }

HasFloatTilesResult hasFloatTiles(const HasFloatTilesArgs& /*args*/) { return {hasFloatKernels()}; }

template <typename T>
void tiledProduct(const TiledProductArgs<T>& args) {
  requireFloatKernels();
  const Product<T> product{args.a,
                           args.b,
                           args.c,
                           static_cast<Lane<T>>(args.alpha),
                           static_cast<Lane<T>>(args.beta),
                           args.aIsConjugated,
                           args.bIsConjugated};
  if constexpr (kIsComplex<T>) {
    multiplyInSlabs(product);
  } else {
    multiplyReals(product, args.isSymmetric);
  }
}

template <typename T>
void integerProduct(const IntegerProductArgs<T>& args) {
  if constexpr (!kIsFloating<T>) {
    multiplyInSlabs<T>({args.a, args.b, args.c, args.factors[0], args.factors[1]});
  }
}

template <typename T>
bool multiplyByTiles(T alpha, const Strided<T>& a, const Strided<T>& b, T beta,
                     const Strided<T>& c) {
  if (!hasFloatKernels()) return false;
  // As in BLAS, C and the columns of A set the sizes, and the operands may be larger.
  multiplyReals<T>({rowRange(a, 0, c.rows), b.block(0, 0, a.cols, c.cols), c, alpha, beta}, false);
  return true;
}

template <typename T>
void multiplyFloats(const Product<T>& product) {
  requireFloatKernels();
  multiplyInSlabs(product);
}

template void multiplyFloats(const Product<float>&);
template void multiplyFloats(const Product<double>&);
template void multiplyFloats(const Product<Complex64>&);
template void multiplyFloats(const Product<Complex128>&);
template bool multiplyByTiles(float, const Strided<float>&, const Strided<float>&, float,
                              const Strided<float>&);
template bool multiplyByTiles(double, const Strided<double>&, const Strided<double>&, double,
                              const Strided<double>&);

}  // namespace householder
