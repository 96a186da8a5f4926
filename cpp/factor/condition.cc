// Estimates the norm of an inverse from triangular factors.
//
// This is gecon's method, but with plain triangular solves: LAPACK's guard each step against
// overflow, which costs several times more. Here an overflow means a singular matrix, since the
// factors are of a matrix whose norm is in range.
#include "factor/condition.h"

#include <cmath>

#include "generated/kernels/inverse_norm.h"
#include "kernels/norm_estimate.h"

namespace householder::factor {
namespace {

template <typename T>
double exactInverseNorm(const Factors<T>& a) {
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
double estimateInverseNorm(const Factors<T>& a) {
  const Int n = a.order();
  return estimateNorm<T>(n, [&](T* x, bool adjoint) { a.solve(asColumn(x, n), adjoint); });
}

}  // namespace

template <typename T>
double inverseNormOf(const Factors<T>& a) {
  const bool isExact = a.order() <= (kIsComplex<T> ? 1 : tuning::kLargestExactCondition);
  return isExact ? exactInverseNorm(a) : estimateInverseNorm(a);
}

template double inverseNormOf(const Factors<float>&);
template double inverseNormOf(const Factors<double>&);
template double inverseNormOf(const Factors<Complex64>&);
template double inverseNormOf(const Factors<Complex128>&);

template <typename T>
InverseNormResult inverseNorm(const InverseNormArgs<T>& args) {
  return {inverseNormOf(factorsOf(args))};
}

}  // namespace householder::factor
