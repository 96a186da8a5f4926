// The column-major matrices that the factorizations work on.
#pragma once

#include <algorithm>
#include <string>

#include "binding/call.h"
#include "runtime/workspace.h"

namespace householder::factor {

// Reads a matrix that BLAS can take: column-major, with sizes that fit 32 bits.
template <typename T>
Strided<T> readColumnMajor(Call& call, const char* name) {
  Strided<T> a = call.strided<T>(name);
  if (a.rows <= 1 || a.cols == 0) a.rowStride = 1;
  if (a.cols <= 1 || a.rows == 0) a.colStride = std::max<Int>(a.rows, 1);
  if (a.rowStride != 1 || a.colStride < a.rows) {
    throw Failure::argument(std::string(name) + " must be column-major");
  }
  if (std::max(a.cols, a.colStride) > kMaxLapackInt) {
    throw Failure::limit(std::string(name) + " exceeds LAPACK's 32-bit limit");
  }
  return a;
}

template <typename T>
void requireShape(const char* name, const Strided<T>& a, Int rows, Int cols) {
  if (a.rows == rows && a.cols == cols) return;
  throw Failure::argument(std::string(name) + " must be " + std::to_string(rows) + " by " +
                          std::to_string(cols));
}

template <typename T>
Strided<T> block(const Strided<T>& a, Int i, Int j, Int rows, Int cols) {
  return {a.data + i * a.rowStride + j * a.colStride, rows, cols, a.rowStride, a.colStride};
}

template <typename T>
Strided<T> rowRange(const Strided<T>& a, Int begin, Int end) {
  return block(a, begin, 0, end - begin, a.cols);
}

template <typename T>
Strided<T> columnRange(const Strided<T>& a, Int begin, Int end) {
  return block(a, 0, begin, a.rows, end - begin);
}

// Sets the diagonal to `diagonal` and the rest to zero.
template <typename T>
void setDiagonalMatrix(const Strided<T>& a, T diagonal) {
  for (Int j = 0; j < a.cols; ++j) {
    std::fill_n(&a(0, j), a.rows, T{});
    if (j < a.rows) a(j, j) = diagonal;
  }
}

template <typename T>
void copyBlock(const Strided<T>& from, const Strided<T>& to) {
  for (Int j = 0; j < from.cols; ++j) std::copy_n(&from(0, j), from.rows, &to(0, j));
}

// An uninitialized matrix for the length of a scope.
template <typename T>
class Scratch : private Workspace<T>, public Strided<T> {
 public:
  Scratch(Int rows, Int cols)
      : Workspace<T>(rows * cols),
        Strided<T>{Workspace<T>::data(), rows, cols, 1, std::max<Int>(rows, 1)} {}

  using Strided<T>::data;
};

}  // namespace householder::factor
