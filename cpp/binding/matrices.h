// Reads and checks the column-major matrices of a call.
#pragma once

#include <algorithm>
#include <string>

#include "binding/call.h"
#include "runtime/workspace.h"

namespace householder {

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

}  // namespace householder
