// Rotations, and the reading of the matrices and vectors that the spectral kernels work on.
#pragma once

#include <algorithm>
#include <string>

#include "binding/call.h"

namespace householder::spectral {

// Replaces x and y by c x + s y and c y − s x.
template <typename T>
void rotate(T& x, T& y, double c, double s) {
  const auto first = c * x + s * y;
  y = static_cast<T>(c * y - s * x);
  x = static_cast<T>(first);
}

template <typename T>
void rotateColumns(const Dense<T>& a, Int i, Int j, double c, double s) {
  for (Int row = 0; row < a.rows; ++row) rotate(a(row, i), a(row, j), c, s);
}

// Reads an array that holds a matrix of the given shape, with no gaps between its columns.
template <typename T>
Dense<T> readDense(Call& call, const char* name, Int rows, Int cols) {
  const Array<T> array = call.array<T>(name);
  if (array.length < rows * cols) {
    throw Failure::argument(std::string(name) + " must hold " + std::to_string(rows * cols) +
                            " elements, got " + std::to_string(array.length));
  }
  return {array.data, rows, cols, std::max<Int>(rows, 1)};
}

template <typename T>
T* readVector(Call& call, const char* name, Int length) {
  return readDense<T>(call, name, std::max<Int>(length, 0), 1).data;
}

}  // namespace householder::spectral
