// Solves a modest system in one call. Step by step, the calls and their buffers would take longer
// than the arithmetic.
#include "factor/cholesky.h"
#include "factor/condition.h"
#include "factor/lu.h"
#include "factor/probe.h"
#include "generated/kernels/solve_directly.h"
#include "kernels/load.h"
#include "runtime/workspace.h"

namespace householder::factor {
namespace {

// NaN for a complex matrix, and where a partial product overflows or loses digits to underflow.
template <typename T>
double plainDeterminant(const Factors<T>& a) {
  double product = kIsComplex<T> ? NAN : 1;
  for (Int i = 0; i < a.order(); ++i) {
    product *= (a.pivots[i] == i + 1 ? 1 : -1) * std::real(a.matrix(i, i));
    if (!std::isnormal(product)) return NAN;
  }
  return product;
}

// Whether neither a product nor a quotient of two such norms leaves the range.
template <typename T>
bool isModerate(double norm) {
  const double least = std::sqrt(std::numeric_limits<Lane<T>>::min());
  return norm >= least && norm * least <= 1;
}

// One pass over a matrix without gaps is far quicker than one for each short column of U.
template <typename T>
bool isUpperWithin(const Strided<T>& lu, double limit) {
  return largestPartOf<T>(asColumn(lu.data, lu.size()), false) <= limit ||
         largestPartOf(lu, true) <= limit;
}

FactorKind kindOf(Part part, bool isDefinite) {
  if (part == Part::Lower || part == Part::UnitLower) return FactorKind::Lower;
  if (part == Part::Upper || part == Part::UnitUpper) return FactorKind::Upper;
  return isDefinite ? FactorKind::Cholesky : FactorKind::Lu;
}

}  // namespace

template <typename T>
SolveDirectlyResult solveDirectly(const SolveDirectlyArgs<T>& args) {
  const SolveDirectlyResult needsCare{NAN, 0, NAN};
  const Strided<T> x = args.x;
  const Int n = x.rows;
  const Scratch<T> matrix(n, n);
  const auto [norm, spread] = load<T>({args.a, args.aIsConjugated}, matrix, args.part);
  if (!isModerate<T>(norm)) return needsCare;
  if (!args.b) {
    setDiagonalMatrix(x, T{1});
  } else {
    copyColumns(*args.b, x, 0, x.cols);
    if (args.bIsConjugated) conjugateColumns(x, 0, x.cols);
    if (!isModerate<T>(largestPartOf(x, false))) return needsCare;
  }

  Factors<T> a{matrix, kindOf(args.part, args.isDefinite), {}};
  if (a.kind == FactorKind::Cholesky) {
    if (choleskyInPlace<T>({matrix.data, n, n, n}) < n) return needsCare;
  } else if (a.kind == FactorKind::Lu) {
    if (args.part == Part::Hermitian) mirrorLower(matrix, true);
    a.pivots.resize(n);
    luInPlace(matrix, a.pivots.data());
    if (!isUpperWithin(matrix, args.mostGrowth * norm)) return needsCare;
  }
  double smallest = INFINITY;
  for (Int i = 0; i < n; ++i) smallest = std::min(smallest, magnitudeOf(matrix(i, i)));
  if (smallest == 0) return needsCare;
  a.solve(x, false);
  if (!std::isfinite(largestPartOf(x, false))) return needsCare;
  const double determinant = a.kind == FactorKind::Lu ? plainDeterminant(a) : NAN;
  if (!args.estimate)
    return {smallest * (args.isDefinite ? smallest : 1) / norm, spread, determinant};
  double rcond = spread >= args.poorSpread ? clearReciprocalCondition(a, norm) : 0;
  if (rcond == 0) {
    rcond = args.isDefinite ? 1 / (norm * inverseNormOf(a)) : reciprocalCondition(a, norm);
  }
  return {rcond, spread, determinant};
}

}  // namespace householder::factor
