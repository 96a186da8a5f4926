// Estimates the 1-norm of a matrix that is known only by its products, with LAPACK's lacn2.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "kernels/blas.h"
#include "runtime/workspace.h"

namespace householder {

// `multiply(x, adjoint)` overwrites the n elements of x with A x, or Aᴴ x. The estimate is from
// below, and is Infinity if a product overflows.
template <typename T, typename Multiply>
double estimateNorm(Int n, const Multiply& multiply) {
  using namespace fortran;
  const auto lacn2 = pick<T>(slacn2_, dlacn2_, clacn2_, zlacn2_);
  const Workspace<T> vectors(2 * n);
  const Workspace<LapackInt> signs(n);
  T* x = vectors.data();
  std::array<LapackInt, 3> state{};
  LapackInt request = 0;
  Lane<T> estimate = 0;
  for (;;) {
    if constexpr (kIsComplex<T>) {
      lacn2(narrow(n), x + n, x, estimate, request, state.data());
    } else {
      lacn2(narrow(n), x + n, x, signs.data(), estimate, request, state.data());
    }
    if (request == 0) return estimate;
    multiply(x, request == 2);
    const auto isFinite = [](T value) {
      return std::isfinite(std::real(value) + std::imag(value));
    };
    if (!std::all_of(x, x + n, isFinite)) return INFINITY;
  }
}

}  // namespace householder
