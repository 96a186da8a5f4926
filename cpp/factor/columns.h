// The loops over single columns at the bottom of the recursive factorizations. A call to BLAS would
// take longer than most of them, so they are vector kernels of our own.
#pragma once

#include <cmath>
#include <limits>
#include <tuple>

#include "kernels/arithmetic.h"
#include "kernels/blas.h"
#include "runtime/workspace.h"

namespace householder::factor {

template <typename T>
struct ColumnKernels {
  void (*subtractProduct)(const Strided<T>& a, const T* x, T* y, Lane<T> divisor);
  Int (*positionOfLargest)(const T* x, Int count);
  // For a complex T alone.
  void (*scale)(T* x, Int count, T factor);
  // For a real T alone.
  void (*project)(const Strided<T>& a, const T* y, T* x);
  T (*largestMagnitude)(const T* x, Int count);
};

using ColumnKernelTable = std::tuple<ColumnKernels<float>, ColumnKernels<double>,
                                     ColumnKernels<Complex64>, ColumnKernels<Complex128>>;

const ColumnKernelTable& columnKernelTable();

// Those for this processor.
template <typename T>
const ColumnKernels<T>& columnKernels() {
  return std::get<ColumnKernels<T>>(columnKernelTable());
}

// Where to split a width of more than one leaf: about half way, after a whole number of leaves.
inline Int halfInLeaves(Int width, Int leaf) { return ceilDiv(width / 2, leaf) * leaf; }

// Whether a complex number and its reciprocal are both normal, with room to spare.
template <typename T>
bool hasSafeReciprocal(T value) {
  const Lane<T> least = 4 * std::numeric_limits<Lane<T>>::min();
  return abs1(value) > least && abs1(value) * least < 1;
}

// x / y, if complex by Smith's method, which spares the call to the C library.
template <typename T>
T quotient(T x, T y) {
  if constexpr (kIsComplex<T>) {
    if (!hasSafeReciprocal(y)) return x / y;
    if (std::abs(y.real()) < std::abs(y.imag())) {
      x = {x.imag(), -x.real()};
      y = {y.imag(), -y.real()};
    }
    const Lane<T> ratio = y.imag() / y.real();
    return T{x.real() + x.imag() * ratio, x.imag() - x.real() * ratio} /
           (y.real() + y.imag() * ratio);
  } else {
    return x / y;
  }
}

// y ← (y − A x) / divisor
template <typename T>
void subtractProduct(const Strided<T>& a, T* x, T* y, T divisor = T{1}) {
  const bool isReal = std::imag(divisor) == 0;
  columnKernels<T>().subtractProduct(a, x, y, isReal ? std::real(divisor) : 1);
  if (isReal) return;
  if (hasSafeReciprocal(divisor))
    return columnKernels<T>().scale(y, a.rows, quotient(T{1}, divisor));
  for (Int i = 0; i < a.rows; ++i) y[i] /= divisor;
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
  return columnKernels<T>().positionOfLargest(x, count);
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
