// Estimates the norm of an inverse from triangular factors.
//
// This is gecon's method, but with plain triangular solves: LAPACK's guard each step against
// overflow, which costs several times more. Here an overflow means a singular matrix, since the
// factors are of a matrix whose norm is in range.
#include "factor/condition.h"

#include "generated/kernels/inverse_norm.h"
#include "kernels/norm_estimate.h"

namespace householder::factor {

template <typename T>
double inverseNormOf(const Factors<T>& a) {
  const Int n = a.order();
  return estimateNorm<T>(n, [&](T* x, bool adjoint) { a.solve(asColumn(x, n), adjoint); });
}

template double inverseNormOf(const Factors<float>&);
template double inverseNormOf(const Factors<double>&);
template double inverseNormOf(const Factors<Complex64>&);
template double inverseNormOf(const Factors<Complex128>&);

template <typename T>
InverseNormResult inverseNorm(const InverseNormArgs<T>& args) {
  return {args.matrix.size() == 0 ? 0 : inverseNormOf(factorsOf(args))};
}

}  // namespace householder::factor
