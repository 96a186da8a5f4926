// The view of a matrix that all kernels work on. It owns nothing.
#pragma once

#include <algorithm>
#include <type_traits>

#include "base/types.h"

namespace householder {

// A stride of 1 that the compiler knows, so that it can vectorize a loop down a column.
struct UnitStride {
  constexpr operator Int() const { return 1; }
};

template <typename T, typename RowStride = Int>
struct Strided {
  T* data;
  Int rows;
  Int cols;
  RowStride rowStride;
  Int colStride;

  Strided() = default;
  Strided(T* first, Int height, Int width, RowStride down, Int across)
      : data(first), rows(height), cols(width), rowStride(down), colStride(across) {}
  // A column-major matrix.
  Strided(T* first, Int height, Int width, Int leading)
      : Strided(first, height, width, UnitStride{}, leading) {}
  template <typename Other, typename = std::enable_if_t<std::is_same_v<Other, UnitStride>>>
  Strided(const Strided<T, Other>& a) : Strided(a.data, a.rows, a.cols, a.colStride) {}

  T& operator()(Int i, Int j) const { return data[i * rowStride + j * colStride]; }
  T* column(Int j) const { return data + j * colStride; }
  Int size() const { return rows * cols; }
  Strided<T> transposed() const { return {data, cols, rows, colStride, rowStride}; }
  // The height×width block whose first element is (i, j).
  Strided block(Int i, Int j, Int height, Int width) const {
    return {data + i * rowStride + j * colStride, height, width, rowStride, colStride};
  }
};

// A matrix whose type says that it is column-major.
template <typename T>
using Dense = Strided<T, UnitStride>;

template <typename T>
Dense<T> asColumn(T* x, Int length) {
  return {x, length, 1, std::max<Int>(length, 1)};
}

template <typename T, typename S>
Strided<T, S> rowRange(const Strided<T, S>& a, Int begin, Int end) {
  return a.block(begin, 0, end - begin, a.cols);
}

template <typename T, typename S>
Strided<T, S> columnRange(const Strided<T, S>& a, Int begin, Int end) {
  return a.block(0, begin, a.rows, end - begin);
}

// Sets the diagonal of a column-major matrix to `diagonal` and the rest to zero.
template <typename T, typename S>
void setDiagonalMatrix(const Strided<T, S>& a, T diagonal) {
  for (Int j = 0; j < a.cols; ++j) {
    std::fill_n(&a(0, j), a.rows, T{});
    if (j < a.rows) a(j, j) = diagonal;
  }
}

// Copies between column-major matrices, whose element types may differ.
template <typename From, typename To>
void copyBlock(const From& from, const To& to) {
  for (Int j = 0; j < from.cols; ++j) std::copy_n(from.column(j), from.rows, to.column(j));
}

}  // namespace householder
