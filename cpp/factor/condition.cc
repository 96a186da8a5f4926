// Estimates the norm of an inverse from triangular factors.
//
// This is gecon's method, but with plain triangular solves: LAPACK's guard each step against
// overflow, which costs several times more. Here an overflow means a singular matrix, since the
// factors are of a matrix whose norm is in range.
#include "factor/condition.h"

#include <cmath>

#include "binding/registry.h"
#include "kernels/norm_estimate.h"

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
  return estimateNorm<T>(n, [&](T* x, bool adjoint) { a.solve(asColumn(x, n), adjoint); });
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
