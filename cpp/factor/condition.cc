// Estimates the norm of an inverse from triangular factors.
//
// This is gecon's method, but with plain triangular solves: LAPACK's guard each step against
// overflow, which costs several times more. Here an overflow means a singular matrix, since the
// factors are of a matrix whose norm is in range.
#include "factor/condition.h"

#include "factor/probe.h"
#include "generated/kernels/inverse_norm.h"
#include "generated/kernels/probe_condition.h"
#include "kernels/norm_estimate.h"
#include "runtime/workspace.h"

namespace householder::factor {
namespace {

// An upper bound on the 1-norm of (L U)⁻¹: one solve in which nothing is allowed to cancel.
template <typename T>
double inverseNormBound(const Strided<T>& lu) {
  const Int n = lu.rows;
  const Workspace<double> x(n);
  for (Int j = 0; j < n; ++j) {
    double sum = 1;
    for (Int i = 0; i < j; ++i) sum += abs1(lu(i, j)) * x[i];
    x[j] = sum / std::abs(lu(j, j));
  }
  double total = 0;
  for (Int j = n - 1; j >= 0; --j) {
    double sum = x[j];
    for (Int i = n - 1; i > j; --i) sum += abs1(lu(i, j)) * x[i];
    total += x[j] = sum;
  }
  return total;
}

}  // namespace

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
double reciprocalCondition(const Factors<T>& a, double norm) {
  const double bound = 1 / (norm * inverseNormBound(a.matrix));
  if (bound * bound >= std::numeric_limits<Lane<T>>::epsilon()) return bound;
  return 1 / (norm * inverseNormOf(a));
}

template double reciprocalCondition(const Factors<float>&, double);
template double reciprocalCondition(const Factors<double>&, double);
template double reciprocalCondition(const Factors<Complex64>&, double);
template double reciprocalCondition(const Factors<Complex128>&, double);

template <typename T>
InverseNormResult inverseNorm(const InverseNormArgs<T>& args) {
  return {args.matrix.size() == 0 ? 0 : inverseNormOf(factorsOf(args))};
}

template <typename T>
ProbeConditionResult probeCondition(const ProbeConditionArgs<T>& args) {
  return {clearReciprocalCondition(factorsOf(args), args.norm) > 0};
}

}  // namespace householder::factor
