// Makes LAPACK's working copy of a matrix, and measures it while it is in cache.
#pragma once

#include "base/matrix.h"

namespace householder {

// A matrix as the caller holds it.
template <typename T>
struct Source {
  Strided<T> matrix;
  bool conjugated;
};

// What is read. See `Part` in lib/linalg/working-copy.ts.
enum class Part { All, Lower, Upper, Hermitian, UnitLower, UnitUpper };

struct Measures {
  // The 1-norm: NaN or Infinity if an element is.
  double norm = 0;
  // The smallest sum of magnitudes in a row or column of a square matrix, over the largest.
  double spread = 1;
};

// Copies `part` into a column-major matrix of the same shape, with zeros elsewhere.
template <typename T>
Measures load(const Source<T>& from, const Strided<T>& to, Part part);

}  // namespace householder
