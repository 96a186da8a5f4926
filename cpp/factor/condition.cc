// Estimates the norm of an inverse from triangular factors.
//
// This is gecon's method, but with plain triangular solves: LAPACK's guard each step against
// overflow, which costs several times more. Here an overflow means a singular matrix, since the
// factors are of a matrix whose norm is in range.
#include <array>
#include <cmath>

#include "binding/registry.h"
#include "factor/factored.h"

extern "C" {
void slacn2_(const int&, float*, float*, int*, float&, int&, int*);
void dlacn2_(const int&, double*, double*, int*, double&, int&, int*);
void clacn2_(const int&, std::complex<float>*, std::complex<float>*, float&, int&, int*);
void zlacn2_(const int&, std::complex<double>*, std::complex<double>*, double&, int&, int*);
}

namespace householder::factor {
namespace {

// `solve(x, adjoint)` overwrites x with A⁻¹ x or A⁻ᴴ x.
template <typename T, typename Solve>
double estimateInverseNorm(Int n, Solve solve) {
  const auto lacn2 = fortran::pick<T>(slacn2_, dlacn2_, clacn2_, zlacn2_);
  const Workspace<T> vectors(2 * n);
  const Workspace<LapackInt> signs(n);
  T* x = vectors.data();
  std::array<LapackInt, 3> state{};
  LapackInt request = 0;
  Lane<T> estimate = 0;
  for (;;) {
    if constexpr (kIsComplex<T>) {
      lacn2(fortran::narrow(n), x + n, x, estimate, request, state.data());
    } else {
      lacn2(fortran::narrow(n), x + n, x, signs.data(), estimate, request, state.data());
    }
    if (request == 0) return estimate;
    solve(x, request == 2);
    const auto isFinite = [](T value) {
      return std::isfinite(std::real(value) + std::imag(value));
    };
    if (!std::all_of(x, x + n, isFinite)) return INFINITY;
  }
}

// inverseNorm(dtype, factors, kind, pivots) estimates the 1-norm of A⁻¹.
void inverseNorm(Call& call) {
  withFloatType(call.floatDType(), [&](auto zero) {
    using T = decltype(zero);
    const Factored<T> a(call);
    const Int n = a.order();
    call.run(n * n, [=](Outputs& outputs) {
      const auto solve = [&](T* x, bool adjoint) { a.solve({x, n, 1, 1, n}, adjoint); };
      outputs.add(n == 0 ? 0 : estimateInverseNorm<T>(n, solve));
    });
  });
}

const Registration inverseNormRoutine("inverseNorm", inverseNorm);

}  // namespace
}  // namespace householder::factor
