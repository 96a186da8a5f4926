// The loops over single columns at the bottom of the recursive factorizations.
#pragma once

#include <cmath>
#include <limits>

#include "factor/blas.h"
#include "factor/block.h"

namespace householder::factor {

// y ← y − A x
template <typename T>
void subtractProduct(const Strided<T>& a, T* x, T* y) {
  gemm<T>('N', 'N', -1, a, {x, a.cols, 1, 1, a.cols}, 1, {y, a.rows, 1, 1, a.rows});
}

// The first position of the largest |re| + |im|.
template <typename T>
Int positionOfLargest(const T* x, Int count) {
  Int position = 0;
  Lane<T> largest = 0;
  for (Int i = 0; i < count; ++i) {
    const Lane<T> size = std::abs(std::real(x[i])) + std::abs(std::imag(x[i]));
    if (size > largest) {
      largest = size;
      position = i;
    }
  }
  return position;
}

template <typename T>
void divide(T* x, Int count, T divisor) {
  for (Int i = 0; i < count; ++i) x[i] /= divisor;
}

}  // namespace householder::factor
