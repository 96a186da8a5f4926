// Plane rotations.
#pragma once

#include "base/matrix.h"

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

}  // namespace householder::spectral
