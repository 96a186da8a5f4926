// Describes the matrices of a call to a program.
#pragma once

#include <algorithm>
#include <vector>

#include "kernels/copy.h"
#include "kernels/elementwise/program.h"

namespace householder::elementwise {

// An operation, a target register and three sources: see lib/ops/elementwise/compile.ts.
constexpr Int kInstructionLength = 5;

template <typename T>
Strided<T> tileOf(const Matrix& matrix, const Tile& tile) {
  const Strided<T> whole{static_cast<T*>(matrix.data), 0, 0, matrix.rowStride, matrix.colStride};
  return whole.block(tile.top, tile.left, tile.rows, tile.cols);
}

template <typename T, typename Stored, bool kConjugated>
void gather(const Matrix& matrix, const Tile& tile, void* block) {
  const Strided<Stored> from = tileOf<Stored>(matrix, tile);
  const Dense<T> to{static_cast<T*>(block), tile.rows, tile.cols, tile.rows};
  if constexpr (std::is_same_v<T, Stored> && !kConjugated) {
    const bool isTransposed = from.colStride == 1 && from.rowStride > 1;
    if (isTransposed) return copyColumns<T>(from, to, 0, to.cols);
  }
  const auto convert = [](Stored value) { return T(kConjugated ? conjugate(value) : value); };
  // The longer side makes the inner loop.
  if (to.rows * Int{sizeof(T)} < kVectorBytes) {
    for (Int i = 0; i < to.rows; ++i) {
      for (Int j = 0; j < to.cols; ++j) to(i, j) = convert(from(i, j));
    }
    return;
  }
  for (Int j = 0; j < to.cols; ++j) {
    if (from.rowStride == 0) {
      std::fill_n(to.column(j), to.rows, convert(from(0, j)));
    } else {
      for (Int i = 0; i < to.rows; ++i) to(i, j) = convert(from(i, j));
    }
  }
}

template <typename T, bool kConjugated>
void scatter(const Matrix& matrix, const Tile& tile, void* block) {
  const Strided<T> to = tileOf<T>(matrix, tile);
  for (Int j = 0; j < to.cols; ++j) {
    const T* from = static_cast<const T*>(block) + j * to.rows;
    for (Int i = 0; i < to.rows; ++i) to(i, j) = kConjugated ? conjugate(from[i]) : from[i];
  }
}

// Whether a matrix has that shape, once a single row or column is repeated.
template <typename T>
bool canRepeat(const Strided<T>& a, Int rows, Int cols) {
  return (a.rows == rows || a.rows == 1) && (a.cols == cols || a.cols == 1);
}

template <typename T>
Matrix matrixOf(const Strided<T>& a, decltype(Matrix::transfer) transfer, bool isPlain) {
  return {a.data, a.rows == 1 ? 0 : a.rowStride, a.cols == 1 ? 0 : a.colStride, transfer, isPlain};
}

template <typename T>
Matrix inputOf(const Strided<T>& a) {
  return matrixOf(a, gather<T, T, false>, true);
}

template <typename T>
Matrix resultOf(const Strided<T>& a, bool isConjugated = false) {
  return matrixOf(a, isConjugated ? scatter<T, kIsComplex<T>> : scatter<T, false>, !isConjugated);
}

// Reads all the values that are left. A complex program may have real inputs.
template <typename T>
std::vector<Matrix> inputsArgument(Call& call, Int rows, Int cols) {
  const auto read = [&](auto zero) {
    const auto a = call.strided<decltype(zero)>("an input");
    if (!canRepeat(a, rows, cols)) throw Failure::argument("the shapes must be equal");
    return a;
  };
  std::vector<Matrix> inputs;
  inputs.reserve(4);
  while (call.hasMore()) {
    [[maybe_unused]] const bool isComplex = call.flag("isComplex");
    [[maybe_unused]] const bool isConjugated = call.flag("isConjugated");
    if constexpr (kIsComplex<T>) {
      if (!isComplex || isConjugated) {
        inputs.push_back(isComplex ? matrixOf(read(T{}), gather<T, T, true>, false)
                                   : matrixOf(read(Lane<T>{}), gather<T, Lane<T>, false>, false));
        continue;
      }
    }
    inputs.push_back(inputOf(read(T{})));
  }
  return inputs;
}

}  // namespace householder::elementwise
