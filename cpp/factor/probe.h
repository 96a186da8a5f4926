// A test of a matrix's condition that takes one solve, where the estimate takes five or more.
#pragma once

#include <cstdint>
#include <limits>

#include "factor/factors.h"
#include "kernels/magnitudes.h"
#include "runtime/workspace.h"

namespace householder::factor {

// 1 / (‖A‖₁ ‖A⁻¹ x‖₁) for pseudo-random x, if that leaves half the digits safe, and otherwise 0.
//
// For elements uniform on (−1, 1), ‖A⁻¹ x‖₁ < ‖A⁻¹‖₁ / θ has a probability of at most 1 / θ,
// whatever A is. So a matrix that is singular to working precision passes with a probability below
// √ε / 2. In single precision that is not small enough, and the result is 0.
template <typename T>
double clearReciprocalCondition(const Factors<T>& a, double norm) {
  if constexpr (!std::is_same_v<Lane<T>, double>) return 0;
  const Scratch<T> x(a.order(), 1);
  std::uint64_t state = 0x9e3779b97f4a7c15;
  for (Int i = 0; i < x.rows; ++i) {
    state = state * 6364136223846793005 + 1442695040888963407;
    x(i, 0) = static_cast<Lane<T>>(static_cast<double>(state >> 11U) * 0x1p-52 - 1);
  }
  a.solve(x, false);
  const double rcond = 1 / (norm * sumOfMagnitudes(x.data, x.rows, nullptr));
  return rcond * rcond >= std::numeric_limits<double>::epsilon() ? rcond : 0;
}

}  // namespace householder::factor
