// Solves a modest system in one call. Step by step, the calls and their buffers would take longer
// than the arithmetic.
#include "binding/registry.h"
#include "factor/condition.h"
#include "factor/elimination.h"
#include "kernels/load.h"

namespace householder::factor {
namespace {

// An upper bound on the 1-norm of (L U)⁻¹: one solve in which nothing is allowed to cancel.
template <typename T>
double inverseNormBound(const Strided<T>& packed) {
  const Int n = packed.rows;
  const Workspace<double> x(n);
  for (Int j = 0; j < n; ++j) {
    double sum = 1;
    for (Int i = 0; i < j; ++i) sum += abs1(packed(i, j)) * x[i];
    x[j] = sum / std::abs(packed(j, j));
  }
  double total = 0;
  for (Int j = n - 1; j >= 0; --j) {
    double sum = x[j];
    for (Int i = n - 1; i > j; --i) sum += abs1(packed(i, j)) * x[i];
    total += x[j] = sum;
  }
  return total;
}

// The reciprocal condition number, or a lower bound that leaves half the digits safe.
template <typename T>
double reciprocalCondition(const Factored<T>& a, double norm) {
  const double bound = 1 / (norm * inverseNormBound(a.factors));
  if (bound * bound >= std::numeric_limits<Lane<T>>::epsilon()) return bound;
  return 1 / (norm * inverseNormOf(a));
}

// NaN for a complex matrix, and where a partial product overflows or loses digits to underflow.
template <typename T>
double plainDeterminant(const Factored<T>& a) {
  double product = kIsComplex<T> ? NAN : 1;
  for (Int i = 0; i < a.order(); ++i) {
    product *= (a.pivots[i] == i + 1 ? 1 : -1) * std::real(a.factors(i, i));
    if (!std::isnormal(product)) return NAN;
  }
  return product;
}

// solveDirectly(dtype, a, conjugate, x, estimate) overwrites X, a copy of the right side, with the
// solution. Returns A's norm and spread, and its reciprocal condition; or without `estimate` its
// smallest pivot over its norm. The caller must judge from these whether X is any good, and the
// determinant that follows them.
void solveDirectly(Call& call) {
  withFloatType(call.floatDType(), [&](auto zero) {
    using T = decltype(zero);
    const Source<T> a = readSource<T>(call, "a");
    const Strided<T> x = readColumnMajor<T>(call, "x");
    const bool estimate = call.flag("estimate");
    const Int n = x.rows;
    requireShape("a", a.matrix, n, n);
    call.run(n * n + x.size(), [=](Outputs& outputs) {
      const Scratch<T> packed(n, n);
      Factored<T> factored(packed, 'G');
      const Measures measures = load(a, packed, Part::All);
      eliminate(packed, factored.pivots.data());
      double smallest = INFINITY;
      for (Int i = 0; i < n; ++i) smallest = std::min<double>(smallest, std::abs(packed(i, i)));
      factored.solve(x, false);
      outputs.add(measures.norm);
      outputs.add(measures.spread);
      outputs.add(estimate && smallest > 0 ? reciprocalCondition(factored, measures.norm)
                                           : smallest / measures.norm);
      outputs.add(plainDeterminant(factored));
    });
  });
}

const Registration directRoutine("solveDirectly", solveDirectly);

}  // namespace
}  // namespace householder::factor
