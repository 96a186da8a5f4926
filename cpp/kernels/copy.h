// Copies between any two layouts.
#pragma once

#include <algorithm>
#include <cstdlib>

#include "base/scalar.h"
#include "binding/call.h"
#include "runtime/parallel.h"
#include "tuning/passes.h"

namespace householder {

using tuning::kElementsPerThread;

// How many columns of `rows` elements are worth giving to a thread.
inline Int columnGrain(Int rows) { return kElementsPerThread / std::max<Int>(rows, 1) + 1; }

// Whether a pass is better made along the rows, as over the transpose.
template <typename T>
bool runsAlongRows(const Strided<T>& a) {
  return a.rows == 1 || (a.cols > 1 && std::abs(a.colStride) < std::abs(a.rowStride));
}

// Whether each column begins where the last ended.
template <typename T>
bool isOneRun(const Strided<T>& a) {
  return a.colStride == a.rows * a.rowStride;
}

template <typename T>
Strided<T> asOneColumn(const Strided<T>& a) {
  return {a.data, a.size(), 1, a.rowStride, 0};
}

// Copies a row-major block of elements of 1, 2, 4 or 8 bytes into a column-major one. The strides
// count elements.
void transposeBlock(Int elementBytes, const void* from, Int rowStride, void* to, Int colStride,
                    Int rows, Int cols);

// Copies columns `begin` to `end`, on the calling thread.
template <typename T>
void copyColumns(const Strided<T>& from, const Strided<T>& to, Int begin, Int end) {
  if (from.rowStride == 1 && to.rowStride == 1) {
    for (Int j = begin; j < end; ++j) std::copy_n(&from(0, j), from.rows, &to(0, j));
    return;
  }
  if (sizeof(T) <= 8 && from.colStride == 1 && to.rowStride == 1) {
    return transposeBlock(sizeof(T), &from(0, begin), from.rowStride, &to(0, begin), to.colStride,
                          from.rows, end - begin);
  }
  // Tiles keep both sides in cache when one is read across its columns.
  constexpr Int kTile = 32;
  for (Int left = begin; left < end; left += kTile) {
    for (Int top = 0; top < from.rows; top += kTile) {
      const Int bottom = std::min(from.rows, top + kTile);
      for (Int j = left; j < std::min(end, left + kTile); ++j) {
        for (Int i = top; i < bottom; ++i) to(i, j) = from(i, j);
      }
    }
  }
}

template <typename T>
void conjugateColumns(const Strided<T>& matrix, Int begin, Int end) {
  if constexpr (kIsComplex<T>) {
    for (Int j = begin; j < end; ++j) {
      for (Int i = 0; i < matrix.rows; ++i) matrix(i, j) = std::conj(matrix(i, j));
    }
  }
}

// Writes the strict upper triangle from the lower.
template <typename T>
void mirrorLower(const Strided<T>& a, bool conjugates) {
  constexpr Int kPanel = 32;
  const Int panels = ceilDiv(a.cols, kPanel);
  const auto mirrorPanel = [&](Int index) {
    const Int left = (panels - 1 - index) * kPanel;
    const Int width = std::min(kPanel, a.cols - left);
    const Strided<T> above = a.block(0, left, left, width);
    copyColumns(a.block(left, 0, width, left).transposed(), above, 0, width);
    if (conjugates) conjugateColumns(above, 0, width);
    for (Int j = left; j < left + width; ++j) {
      for (Int i = left; i < j; ++i) a(i, j) = conjugates ? conjugate(a(j, i)) : a(j, i);
    }
  };
  if (a.size() >= 2 * kElementsPerThread) return parallelFor(panels, mirrorPanel);
  for (Int index = 0; index < panels; ++index) mirrorPanel(index);
}

}  // namespace householder
