// Row swaps, and substitution in triangular and block diagonal matrices.
#pragma once

#include <array>
#include <utility>

#include "factor/columns.h"
#include "kernels/copy.h"
#include "kernels/product/triangles.h"
#include "tuning/factorizations.h"

namespace householder::factor {

// Swaps row i with row `pivots[i] - 1` for each i from `begin` to `end`, or undoes that.
template <typename T>
void swapRows(const Strided<T>& a, const LapackInt* pivots, Int begin, Int end, bool undo = false) {
  // A swap must wait for the one before it in its column, so several columns go side by side.
  const auto swapGroups = [&](Int left, auto group) {
    const Int count = static_cast<Int>(group.size());
    const Int stride = a.colStride;
    for (; left + count <= a.cols; left += count) {
      for (Int k = begin; k < end; ++k) {
        const Int i = undo ? begin + end - 1 - k : k;
        T* const own = a.data + left * stride + i;
        T* const other = own + (pivots[i] - 1 - i);
        auto owns = group;
        for (Int j = 0; j < count; ++j) owns[j] = own[j * stride];
        for (Int j = 0; j < count; ++j) group[j] = other[j * stride];
        for (Int j = 0; j < count; ++j) own[j * stride] = group[j];
        for (Int j = 0; j < count; ++j) other[j * stride] = owns[j];
      }
    }
    return left;
  };
  swapGroups(swapGroups(0, std::array<T, 8>{}), std::array<T, 1>{});
}

constexpr Triangle kUnitLower{true, true};
constexpr Triangle kLower{true, false};
constexpr Triangle kUpper{false, false};

// `substitute` for one column and a small triangle.
template <typename T>
void substituteVector(const Strided<T>& a, Triangle triangle, bool adjoint, T* x) {
  const Int n = a.rows;
  const bool isForwards = triangle.isLower != adjoint;
  for (Int step = 0; step < n; ++step) {
    const Int j = isForwards ? step : n - 1 - step;
    const Int begin = triangle.isLower ? j + 1 : 0;
    const Int end = triangle.isLower ? n : j;
    const T* column = &a(0, j);
    T value = x[j];
    for (Int i = begin; adjoint && i < end; ++i) value -= times(conjugate(column[i]), x[i]);
    if (!triangle.hasUnitDiagonal)
      value = quotient(value, adjoint ? conjugate(column[j]) : column[j]);
    for (Int i = begin; !adjoint && i < end; ++i) x[i] -= times(column[i], value);
    x[j] = value;
  }
}

// B ← A⁻¹ B or A⁻ᴴ B. For one column, halving A puts nearly all the work in gemv.
template <typename T>
void substitute(const Strided<T>& a, Triangle triangle, bool adjoint, const Strided<T>& b) {
  const Int n = a.rows;
  if (b.size() == 0) return;
  if (b.cols > 1) return solveTriangle({'L', adjoint ? kAdjoint<T> : 'N', triangle}, a, b);
  if (n <= tuning::kTriangularLeaf) return substituteVector(a, triangle, adjoint, b.data);
  const Int split = halfInLeaves(n, tuning::kTriangularLeaf);
  std::pair first(a.block(0, 0, split, split), rowRange(b, 0, split));
  std::pair second(a.block(split, split, n - split, n - split), rowRange(b, split, n));
  if (triangle.isLower == adjoint) std::swap(first, second);
  const Strided<T> corner =
      triangle.isLower ? a.block(split, 0, n - split, split) : a.block(0, split, split, n - split);
  substitute(first.first, triangle, adjoint, first.second);
  gemm(adjoint ? kAdjoint<T> : 'N', 'N', -1, corner, first.second, 1, second.second);
  substitute(second.first, triangle, adjoint, second.second);
}

// B ← D⁻¹ B, for the Hermitian D on the diagonal of `a` and just above it. Its blocks are 1×1 or
// 2×2.
template <typename T>
void divideByBlocks(const Strided<T>& a, const Strided<T>& b) {
  for (Int k = 0; k < a.rows; ++k) {
    const T beside = k + 1 < a.rows ? a(k, k + 1) : T{};
    if (beside == T{}) {
      for (Int j = 0; j < b.cols; ++j) b(k, j) /= std::real(a(k, k));
      continue;
    }
    // Pivoting made `beside` the block's largest element, so dividing by it first cannot overflow.
    const T first = a(k, k) / beside;
    const T second = a(k + 1, k + 1) / conjugate(beside);
    const T determinant = first * second - T{1};
    for (Int j = 0; j < b.cols; ++j) {
      const T upper = b(k, j) / beside;
      const T lower = b(k + 1, j) / conjugate(beside);
      b(k, j) = (second * upper - lower) / determinant;
      b(k + 1, j) = (first * lower - upper) / determinant;
    }
    ++k;
  }
}

}  // namespace householder::factor
