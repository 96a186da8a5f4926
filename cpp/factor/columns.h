// The loops over single columns at the bottom of the recursive factorizations. A call to BLAS would
// take longer than most of them, so the real ones are vector kernels of our own.
#pragma once

#include <cmath>
#include <limits>

#include "kernels/arithmetic.h"
#include "kernels/blas.h"
#include "runtime/workspace.h"

namespace householder::factor {

template <typename T>
struct ColumnKernels {
  void (*subtractProduct)(const Strided<T>& a, const T* x, T* y, T divisor);
  void (*project)(const Strided<T>& a, const T* y, T* x);
  Int (*positionOfLargest)(const T* x, Int count);
  T (*largestMagnitude)(const T* x, Int count);
};

// Those for this processor. T is float or double.
template <typename T>
const ColumnKernels<T>& columnKernels();

// Where to split a width of more than one leaf: about half way, after a whole number of leaves.
inline Int halfInLeaves(Int width, Int leaf) { return ceilDiv(width / 2, leaf) * leaf; }

template <typename T>
void divideComplex(T* x, Int count, T divisor) {
  using Limits = std::numeric_limits<Lane<T>>;
  const Lane<T> size = abs1(divisor);
  if (divisor.imag() == 0) {
    const Strided<Lane<T>> none{nullptr, 2 * count, 0, 1, 0};
    columnKernels<Lane<T>>().subtractProduct(none, nullptr, reinterpret_cast<Lane<T>*>(x),
                                             divisor.real());
  } else if (size > 4 * Limits::min() && size * 4 * Limits::min() < 1) {
    const T factor = T{1} / divisor;
    for (Int i = 0; i < count; ++i) x[i] = times(x[i], factor);
  } else {
    for (Int i = 0; i < count; ++i) x[i] /= divisor;
  }
}

// y ← (y − A x) / divisor
template <typename T>
void subtractProduct(const Strided<T>& a, T* x, T* y, T divisor = T{1}) {
  if constexpr (kIsComplex<T>) {
    gemm('N', 'N', -1, a, asColumn(x, a.cols), 1, asColumn(y, a.rows));
    if (divisor != T{1}) divideComplex(y, a.rows, divisor);
  } else {
    columnKernels<T>().subtractProduct(a, x, y, divisor);
  }
}

template <typename T>
void divide(T* x, Int count, T divisor) {
  subtractProduct<T>({x, count, 0, 1, 1}, nullptr, x, divisor);
}

// x ← Aᴴ y
template <typename T>
void project(const Strided<T>& a, T* y, T* x) {
  if constexpr (kIsComplex<T>) {
    gemm('C', 'N', 1, a, asColumn(y, a.rows), 0, asColumn(x, a.cols));
  } else {
    columnKernels<T>().project(a, y, x);
  }
}

// The first position of the largest |re| + |im|; some valid one if there is a NaN.
template <typename T>
Int positionOfLargest(const T* x, Int count) {
  if constexpr (kIsComplex<T>) {
    const Workspace<Lane<T>> sizes(count);
    for (Int i = 0; i < count; ++i) sizes[i] = abs1(x[i]);
    return positionOfLargest(sizes.data(), count);
  } else {
    return columnKernels<T>().positionOfLargest(x, count);
  }
}

// The largest real or imaginary part in A or its upper triangle. NaN wins.
template <typename T>
double largestPartOf(const Strided<T>& a, bool isUpper) {
  constexpr Int kLanes = kIsComplex<T> ? 2 : 1;
  const auto largestMagnitude = columnKernels<Lane<T>>().largestMagnitude;
  double largest = 0;
  for (Int j = 0; j < a.cols; ++j) {
    const Int rows = isUpper ? std::min(j + 1, a.rows) : a.rows;
    const double size = largestMagnitude(reinterpret_cast<Lane<T>*>(a.column(j)), rows * kLanes);
    if (std::isnan(size)) return size;
    largest = std::max(largest, size);
  }
  return largest;
}

}  // namespace householder::factor
