// The innermost steps of solving a matrix equation whose coefficients are Schur forms.
#pragma once

#include <array>
#include <cmath>

#include "base/matrix.h"
#include "kernels/arithmetic.h"

namespace householder::functions {

// y ← y − multiple·x
template <typename T>
void subtractMultiple(Int count, T multiple, const T* x, T* y) {
  for (Int i = 0; i < count; ++i) y[i] -= times(multiple, x[i]);
}

// Overwrites a real M×N block C with the X of a linear system, by Gaussian elimination with partial
// pivoting. `equation(i, j, row)` adds to a row of zeros the coefficients of vec X in C(i, j).
template <int M, int N, typename T, typename Equation>
void solveForBlock(const Dense<T>& c, const Equation& equation) {
  constexpr int kOrder = M * N;
  std::array<std::array<double, kOrder + 1>, kOrder> rows{};
  for (int j = 0; j < N; ++j) {
    for (int i = 0; i < M; ++i) {
      equation(i, j, rows[i + j * M]);
      rows[i + j * M][kOrder] = c(i, j);
    }
  }
  for (int k = 0; k < kOrder; ++k) {
    for (int i = k + 1; i < kOrder; ++i) {
      if (std::abs(rows[i][k]) > std::abs(rows[k][k])) std::swap(rows[i], rows[k]);
    }
    for (int i = k + 1; i < kOrder; ++i) {
      const double ratio = rows[i][k] / rows[k][k];
      for (int j = k + 1; j <= kOrder; ++j) rows[i][j] -= ratio * rows[k][j];
    }
  }
  for (int k = kOrder - 1; k >= 0; --k) {
    const double x = rows[k][kOrder] / rows[k][k];
    for (int i = 0; i < k; ++i) rows[i][kOrder] -= rows[i][k] * x;
    c(k % M, k / M) = static_cast<T>(x);
  }
}

}  // namespace householder::functions
