// Whether a square matrix is exactly triangular or Hermitian.
#include "base/scalar.h"
#include "generated/kernels/square_structure.h"

namespace householder::functions {
namespace {

template <typename T, typename Predicate>
bool holdsFromDiagonalDown(const Dense<T>& a, Predicate holds) {
  for (Int j = 0; j < a.cols; ++j) {
    for (Int i = j; i < a.rows; ++i) {
      if (!holds(i, j)) return false;
    }
  }
  return true;
}

}  // namespace

template <typename T>
SquareStructureResult squareStructure(const SquareStructureArgs<T>& args) {
  const Dense<T>& a = args.a;
  return {holdsFromDiagonalDown(a, [&](Int i, Int j) { return i == j || a(i, j) == T{}; }),
          holdsFromDiagonalDown(a, [&](Int i, Int j) { return i == j || a(j, i) == T{}; }),
          holdsFromDiagonalDown(a, [&](Int i, Int j) { return a(i, j) == conjugate(a(j, i)); })};
}

}  // namespace householder::functions
