// A square matrix that is known by its triangular factors.
#pragma once

#include <vector>

#include "binding/extents.h"
#include "factor/substitution.h"

namespace householder::factor {

// See `FactorKind` in lib/seam/factorizations.ts.
enum class FactorKind { Lu, Cholesky, Ldl, Lower, Upper };

inline bool hasPivots(FactorKind kind) { return kind == FactorKind::Lu || kind == FactorKind::Ldl; }

// A private copy of row swaps, which no other thread can change once it is checked.
inline std::vector<LapackInt> checkedSwaps(const LapackInt* given, Int count) {
  std::vector<LapackInt> pivots(given, given + count);
  for (const LapackInt pivot : pivots) requireRange("each pivot", pivot, 1, count);
  return pivots;
}

template <typename T>
struct Factors {
  Int order() const { return matrix.rows; }

  // B ← A⁻¹ B or A⁻ᴴ B.
  void solve(const Strided<T>& b, bool adjoint) const {
    if (kind == FactorKind::Cholesky) {
      substitute(matrix, kLower, false, b);
      substitute(matrix, kLower, true, b);
    } else if (kind == FactorKind::Ldl) {
      swapRows(b, pivots.data(), 0, order());
      substitute(matrix, kUnitLower, false, b);
      divideByBlocks(matrix, b);
      substitute(matrix, kUnitLower, true, b);
      swapRows(b, pivots.data(), 0, order(), true);
    } else if (kind != FactorKind::Lu) {
      substitute(matrix, kind == FactorKind::Lower ? kLower : kUpper, adjoint, b);
    } else if (adjoint) {
      substitute(matrix, kUpper, true, b);
      substitute(matrix, kUnitLower, true, b);
      swapRows(b, pivots.data(), 0, order(), true);
    } else {
      swapRows(b, pivots.data(), 0, order());
      substitute(matrix, kUnitLower, false, b);
      substitute(matrix, kUpper, false, b);
    }
  }

  Strided<T> matrix;
  FactorKind kind;
  std::vector<LapackInt> pivots;
};

// The factors among a kernel's arguments.
template <template <typename> typename Args, typename T>
Factors<T> factorsOf(const Args<T>& args) {
  const Int swaps = hasPivots(args.kind) ? args.matrix.rows : 0;
  return {args.matrix, args.kind, checkedSwaps(args.pivots, swaps)};
}

}  // namespace householder::factor
