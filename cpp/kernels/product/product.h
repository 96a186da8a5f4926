// A product with all that our kernel can do.
#pragma once

#include <type_traits>

#include "base/matrix.h"

namespace householder {

// A complex product is a real one of twice the height and depth, in which each element x + yi of A
// becomes the block [x −y; y x]. Tiles therefore never see a complex number.
template <typename T>
using TileElement = std::conditional_t<kIsComplex<T>, Lane<T>, T>;

// C ← alpha A B + beta C, where C is column-major.
template <typename T>
struct Product {
  Strided<T> a;
  Strided<T> b;
  Strided<T> c;
  TileElement<T> alpha;
  TileElement<T> beta;
  bool conjugateA = false;
  bool conjugateB = false;
  // Of a floating C, only the elements (i, j) with firstDiagonal ≤ j − i ≤ lastDiagonal are
  // written.
  Int firstDiagonal = -c.rows;
  Int lastDiagonal = c.cols;
  // Multiplies a complex A as it is packed, unless it is 0.
  T factorOfA{};

  // The product that makes one block of C.
  Product part(Int i, Int j, Int rows, Int cols) const {
    Product result = *this;
    result.a = a.block(i, 0, rows, a.cols);
    result.b = b.block(0, j, b.rows, cols);
    result.c = c.block(i, j, rows, cols);
    result.firstDiagonal = firstDiagonal + i - j;
    result.lastDiagonal = lastDiagonal + i - j;
    return result;
  }
};

// Whether this processor has the kernel for floating products.
bool hasFloatKernels();

// No matrix may be empty. Throws where there is no such kernel.
template <typename T>
void multiplyFloats(const Product<T>& product);

}  // namespace householder
