// Moves right sides into and out of the panels of panel_solvers.h.
#pragma once

#include <cstring>

#include "kernels/copy.h"
#include "kernels/product/microkernels.h"

namespace householder {

// A row of a panel holds its real parts, and then any imaginary ones.
template <typename T>
Dense<Lane<T>> realPartsOf(T* panel, Int width, Int count, Int order) {
  return {reinterpret_cast<Lane<T>*>(panel), count, order, kIsComplex<T> ? 2 * width : width};
}

// With a length that the compiler knows, a column of the widest panel is a few moves and not a
// call.
template <typename T>
void copyShortColumns(const Strided<T>& from, const Strided<T>& to) {
  if (from.rows != kPanelRows<T>) return copyBlock(from, to);
  for (Int j = 0; j < from.cols; ++j) std::memcpy(to.column(j), from.column(j), kPanelBytes);
}

// X has a row for each right side. Imaginary parts are multiplied by `sign`.
template <typename T>
void packSides(const Strided<T>& x, Lane<T> sign, T* panel, Int width) {
  if (x.rows < width) std::fill_n(panel, width * x.cols, T{});
  const Dense<Lane<T>> parts = realPartsOf(panel, width, x.rows, x.cols);
  if constexpr (kIsComplex<T>) {
    for (Int j = 0; j < x.cols; ++j) {
      for (Int i = 0; i < x.rows; ++i) {
        parts(i, j) = x(i, j).real();
        parts(width + i, j) = sign * x(i, j).imag();
      }
    }
  } else if (x.rowStride == 1) {
    copyShortColumns<T>(x, parts);
  } else {
    copyColumns<T>(x, parts, 0, x.cols);
  }
}

template <typename T>
void unpackSides(T* panel, Int width, Lane<T> sign, const Strided<T>& x) {
  const Dense<Lane<T>> parts = realPartsOf(panel, width, x.rows, x.cols);
  if constexpr (kIsComplex<T>) {
    for (Int j = 0; j < x.cols; ++j) {
      for (Int i = 0; i < x.rows; ++i) x(i, j) = {parts(i, j), sign * parts(width + i, j)};
    }
  } else if (x.rowStride == 1) {
    copyShortColumns<T>(parts, x);
  } else {
    copyColumns<T>(parts.transposed(), x.transposed(), 0, x.rows);
  }
}

}  // namespace householder
