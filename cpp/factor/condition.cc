// Estimates the norm of an inverse from triangular factors.
//
// This is gecon's method, but with plain triangular solves: LAPACK's guard each step against
// overflow, which costs several times more. Here an overflow means a singular matrix, since the
// factors are of a matrix whose norm is in range.
#include "factor/condition.h"

#include <array>
#include <cmath>

#include "binding/registry.h"

extern "C" {
void slacn2_(const int&, float*, float*, int*, float&, int&, int*);
void dlacn2_(const int&, double*, double*, int*, double&, int&, int*);
void clacn2_(const int&, std::complex<float>*, std::complex<float>*, float&, int&, int*);
void zlacn2_(const int&, std::complex<double>*, std::complex<double>*, double&, int&, int*);
}

namespace householder::factor {
namespace {

// Up to this order the whole inverse, whose columns share vectors, costs less than the estimate.
constexpr Int kLargestExact = 24;

template <typename T>
double exactInverseNorm(const Factored<T>& a) {
  const Scratch<T> inverse(a.order(), a.order());
  setDiagonalMatrix(inverse, T{1});
  a.solve(inverse, false);
  double norm = 0;
  for (Int j = 0; j < inverse.cols; ++j) {
    double sum = 0;
    for (Int i = 0; i < inverse.rows; ++i) sum += std::abs(inverse(i, j));
    if (!std::isfinite(sum)) return INFINITY;
    norm = std::max(norm, sum);
  }
  return norm;
}

template <typename T>
double estimateInverseNorm(const Factored<T>& a) {
  const Int n = a.order();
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
    a.solve(asColumn(x, n), request == 2);
    const auto isFinite = [](T value) {
      return std::isfinite(std::real(value) + std::imag(value));
    };
    if (!std::all_of(x, x + n, isFinite)) return INFINITY;
  }
}

}  // namespace

template <typename T>
double inverseNormOf(const Factored<T>& a) {
  const bool isExact = a.order() <= (kIsComplex<T> ? 1 : kLargestExact);
  return isExact ? exactInverseNorm(a) : estimateInverseNorm(a);
}

template double inverseNormOf(const Factored<float>&);
template double inverseNormOf(const Factored<double>&);
template double inverseNormOf(const Factored<Complex64>&);
template double inverseNormOf(const Factored<Complex128>&);

namespace {

// inverseNorm(dtype, factors, kind, pivots) estimates the 1-norm of A⁻¹.
void inverseNorm(Call& call) {
  withFloatType(call.floatDType(), [&](auto zero) {
    using T = decltype(zero);
    const Factored<T> a(call);
    call.run(a.factors.size(), [=](Outputs& outputs) { outputs.add(inverseNormOf(a)); });
  });
}

const Registration inverseNormRoutine("inverseNorm", inverseNorm);

}  // namespace
}  // namespace householder::factor
