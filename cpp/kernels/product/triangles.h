// Solves with a triangular matrix for several right sides, as trsm does.
#pragma once

#include "base/matrix.h"

namespace householder {

struct Triangle {
  bool isLower;
  bool hasUnitDiagonal;
};

// In BLAS's letters.
struct TriangularSolve {
  char side;
  char trans;
  Triangle triangle;
};

// B ← op(A)⁻¹ B or B op(A)⁻¹, for column-major matrices.
template <typename T>
void solveTriangle(TriangularSolve how, const Strided<T>& a, const Strided<T>& b);

// The same, with the right sides shared out over threads.
template <typename T>
void solveTriangleInParallel(TriangularSolve how, const Strided<T>& a, const Strided<T>& b);

}  // namespace householder
