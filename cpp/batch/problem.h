// One problem for each member of a batch. A kernel solves the unremarkable ones, and leaves what
// needs care to the task for one matrix, so that the rules and the errors are written once.
#pragma once

#include <cstdint>
#include <limits>

#include "base/matrix.h"

namespace householder::batch {

// See `Verdict` in lib/linalg/batch/settle.ts.
enum class Verdict : std::int8_t { Solved, Fails, NeedsCare };

// See `Assumption` in lib/linalg/solve.ts.
enum class Assumption { General, Hermitian, Definite };

enum class Combination { Copy, Add, Sub, Mul };

// Matrices of one shape, each without gaps. One that is not wanted has no elements.
struct Members {
  Members() = default;
  // Each column of `storage` holds a member. A single one stands for all.
  template <typename T>
  Members(const Dense<T>& storage, Int height, Int width, bool byRow = false)
      : data(storage.data),
        rows(height),
        cols(width),
        stride(storage.cols == 1 ? 0 : storage.colStride),
        isRowMajor(byRow) {}

  Int size() const { return rows * cols; }
  bool isWanted() const { return size() > 0; }

  template <typename T>
  T* start(Int index) const {
    return static_cast<T*>(data) + index * stride;
  }

  template <typename T>
  Strided<T> at(Int index) const {
    return {start<T>(index), rows, cols, isRowMajor ? cols : 1, isRowMajor ? 1 : rows};
  }

  void* data = nullptr;
  Int rows = 0;
  Int cols = 0;
  Int stride = 0;
  bool isRowMajor = false;
};

enum class Operation {
  // x ← det a
  Determinant,
  // a = x xᴴ
  Cholesky,
  // a = x y
  Qr,
  // a x = x diag(values), where x is optional
  Symeig,
  // a = x diag(values) yᴴ, where x and y are optional together
  Svd,
  // x ← a⁻¹ b, or without b the inverse
  Solve,
  // x ← a b
  Multiply,
};

struct ResultShapes {
  Int xRows;
  Int xCols;
  Int yRows;
  Int yCols;
};

// For an operation on an m×n `a` alone. `isFull` asks for whole bases.
inline ResultShapes resultShapes(Operation operation, Int m, Int n, bool isFull) {
  const Int left = isFull ? m : std::min(m, n);
  if (operation == Operation::Determinant) return {1, 1, 0, 0};
  if (operation == Operation::Qr) return {m, left, left, n};
  if (operation == Operation::Svd) return {m, left, n, isFull ? n : left};
  return {m, n, 0, 0};
}

// Whether the results that are given are those that such an operation needs.
inline bool hasResults(Operation operation, bool hasX, bool hasY, bool hasValues) {
  if (operation == Operation::Symeig) return hasValues && !hasY;
  if (operation == Operation::Svd) return hasValues && hasX == hasY;
  return !hasValues && hasX && hasY == (operation == Operation::Qr);
}

// Whether `size` elements in `rows` rows are an m×n matrix, once a single row or column is
// repeated.
inline bool stretchesTo(Int size, Int rows, Int m, Int n) {
  return (rows == 1 || rows == m) && (size == rows || size == rows * n);
}

// A member of this many elements is far within LAPACK's 32-bit workspaces.
constexpr Int kMostMemberElements = Int{1} << 20;

struct Problem {
  Operation operation = Operation::Multiply;
  Int count = 0;
  Members a;
  Members b;
  // The results, which are column-major.
  Members x;
  Members y;
  Members values;
  // One for each member. A product has none.
  Verdict* verdicts = nullptr;
  Assumption assumption = Assumption::General;
  bool checksCondition = false;
  bool usesLapack = false;
};

// These are the limits of lib/linalg/lu.ts and lib/linalg/square/factorization.ts.
constexpr double kMostGrowth = 8;
constexpr double kPoorSpread = 0.1;
constexpr double kLeastRefinedRcond = 1.0 / 32;

// A condition is judged here only if it is this many epsilons from singular, so that rounding does
// not make a member pass that would fail alone.
constexpr double kSafeEpsilons = 4;

}  // namespace householder::batch
