// LU and Cholesky across the lanes, with the checks of lib/linalg/square.
#if defined(HOUSEHOLDER_BATCH_ELIMINATION_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef HOUSEHOLDER_BATCH_ELIMINATION_INL_H
#undef HOUSEHOLDER_BATCH_ELIMINATION_INL_H
#else
#define HOUSEHOLDER_BATCH_ELIMINATION_INL_H
#endif

#include "batch/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace householder::batch::HWY_NAMESPACE {

// Neither a product nor a quotient of two numbers within this factor of 1 leaves the range.
constexpr double kModerate = 0x1p500;

// The root of the lanes' epsilon: below this reciprocal condition, half the digits are at risk.
constexpr double kRiskyRcond = 0x1p-26;

// The least and the largest sum of magnitudes in a column.
struct Sums {
  V least;
  V largest;
};

HWY_INLINE Sums columnSums(Block a) {
  Sums sums{all(HUGE_VAL), all(0)};
  for (Int j = 0; j < a.cols; ++j) {
    V sum = hn::Abs(a(0, j));
    for (Int i = 1; i < a.rows; ++i) sum = sum + hn::Abs(a(i, j));
    sums = {hn::Min(sums.least, sum), hn::Max(sums.largest, sum)};
  }
  return sums;
}

struct Measures {
  // Equilibration might lower the condition number if A is uneven.
  HWY_INLINE V leastRcond(double safe) const {
    return hn::IfThenElse(isUneven, all(HWY_MAX(safe, kRiskyRcond)), all(safe));
  }

  V norm;
  Mask isFinite;
  Mask isModerate;
  Mask isUneven;
  Mask hasZeroLine;
};

HWY_INLINE Measures measure(Block a) {
  const Sums cols = columnSums(a);
  const Sums rows = columnSums(a.transposed());
  const Mask finite = isFinite(a);
  const V poor = all(kPoorSpread);
  return {cols.largest, finite, hn::And(finite, isWithin(cols.largest, 1 / kModerate, kModerate)),
          hn::Or(cols.least < poor * cols.largest, rows.least < poor * rows.largest),
          hn::Min(cols.least, rows.least) == all(0)};
}

// P A = L U. A pivot is the number of a row.
struct Lu {
  HWY_INLINE void swapRows(Block a, Int k) const {
    for (Int i = k + 1; i < a.rows; ++i) {
      const Mask isPivot = pivots[k] == all(static_cast<double>(i));
      // Among few rows nearly each is some lane's pivot, and the test would only mislead.
      if (a.rows - k <= kLanes || isAny(isPivot)) swapColumnsWhere(isPivot, a.transposed(), k, i);
    }
  }

  HWY_INLINE void choosePivot(Int k, bool isPivoted) const {
    V largest = hn::Abs(f(k, k));
    V row = all(static_cast<double>(k));
    for (Int i = k + 1; isPivoted && i < f.rows; ++i) {
      const V size = hn::Abs(f(i, k));
      row = hn::IfThenElse(size > largest, all(static_cast<double>(i)), row);
      largest = hn::Max(largest, size);
    }
    pivots[k] = row;
  }

  // Returns the largest magnitude in U.
  HWY_INLINE V factor(Block a, bool isPivoted) const {
    const Int n = f.rows;
    copy(a, f);
    V largest = all(0);
    for (Int k = 0; k < n; ++k) {
      choosePivot(k, isPivoted);
      if (isPivoted) swapRows(f, k);
      const V pivot = f(k, k);
      largest = hn::Max(largest, hn::Abs(pivot));
      const V divisor = hn::IfThenElse(pivot == all(0), all(1), pivot);
      for (Int i = k + 1; i < n; ++i) f(i, k) = f(i, k) / divisor;
      for (Int j = k + 1; j < n; ++j) {
        const V top = f(k, j);
        largest = hn::Max(largest, hn::Abs(top));
        for (Int i = k + 1; i < n; ++i) f(i, j) = f(i, j) - f(i, k) * top;
      }
    }
    return largest;
  }

  // X ← A⁻¹ X. Columns go side by side, since the steps of one wait for each other.
  HWY_INLINE void solve(Block x) const {
    const Int n = f.rows;
    for (Int k = 0; k < n; ++k) swapRows(x, k);
    for (Int i = 1; i < n; ++i) {
      for (Int j = 0; j < x.cols; ++j) {
        V rest = x(i, j);
        for (Int k = 0; k < i; ++k) rest = rest - f(i, k) * x(k, j);
        x(i, j) = rest;
      }
    }
    for (Int i = n - 1; i >= 0; --i) {
      for (Int j = 0; j < x.cols; ++j) {
        V rest = x(i, j);
        for (Int k = n - 1; k > i; --k) rest = rest - f(i, k) * x(k, j);
        x(i, j) = rest / f(i, i);
      }
    }
  }

  HWY_INLINE V smallestPivot() const {
    V smallest = hn::Abs(f(0, 0));
    for (Int k = 1; k < f.rows; ++k) smallest = hn::Min(smallest, hn::Abs(f(k, k)));
    return smallest;
  }

  // An upper bound on the 1-norm of A⁻¹: one solve in which nothing is allowed to cancel.
  HWY_INLINE V inverseNormBound(Block x) const {
    const Int n = f.rows;
    for (Int j = 0; j < n; ++j) {
      V sum = all(1);
      for (Int i = 0; i < j; ++i) sum = sum + hn::Abs(f(i, j)) * x[i];
      x[j] = sum / hn::Abs(f(j, j));
    }
    V total = all(0);
    for (Int j = n - 1; j >= 0; --j) {
      V sum = x[j];
      for (Int i = n - 1; i > j; --i) sum = sum + hn::Abs(f(i, j)) * x[i];
      x[j] = sum;
      total = total + sum;
    }
    return total;
  }

  Block f;
  Block pivots;
};

// The reciprocal condition, from the norm of A and its inverse. 0 if that is not finite.
HWY_INLINE V rcondOf(V norm, Block inverse) {
  return hn::IfThenElseZero(isFinite(inverse), all(1) / (norm * columnSums(inverse).largest));
}

HWY_NOINLINE inline V exactRcond(const Lu& lu, V norm, Room room) {
  const Block inverse = room.take(lu.f.rows, lu.f.rows);
  setIdentity(inverse);
  lu.solve(inverse);
  return rcondOf(norm, inverse);
}

// Sets each scale to the power of two that brings its column to about 1, and applies it. Returns
// the lanes in which that is far from overflow and underflow.
HWY_INLINE Mask equilibrateColumns(Block a, Block scales) {
  Mask isSafe = everyLane();
  for (Int j = 0; j < a.cols; ++j) {
    V largest = all(0);
    for (Int i = 0; i < a.rows; ++i) largest = hn::Max(largest, hn::Abs(a(i, j)));
    isSafe = hn::And(isSafe, isWithin(largest, 0x1p-200, 0x1p200));
    scales[j] = all(1) / leadingPower(largest);
    for (Int i = 0; i < a.rows; ++i) a(i, j) = a(i, j) * scales[j];
  }
  return isSafe;
}

// Solves again for the `wanted` lanes, with the rows and then the columns scaled, and refines if
// that leaves A well conditioned. Returns those that it solved. Large translations in otherwise
// rigid transforms come this way, and a whole batch may have them.
HWY_NOINLINE inline Mask solveEquilibrated(Block a, Block b, Block x, Mask wanted, double safe,
                                           Room room) {
  const Int n = a.rows;
  const Block scaled = room.take(n, n);
  const Block rowScales = room.take(n, 1);
  const Block colScales = room.take(n, 1);
  const Lu lu{room.take(n, n), room.take(n, 1)};
  const Block y = room.take(n, x.cols);
  const Block residual = room.take(n, x.cols);
  copy(a, scaled);
  wanted = hn::And(wanted, equilibrateColumns(scaled.transposed(), rowScales));
  wanted = hn::And(wanted, equilibrateColumns(scaled, colScales));
  const V norm = columnSums(scaled).largest;
  wanted = hn::And(wanted, lu.factor(scaled, true) <= all(kMostGrowth) * norm);
  const V rcond = exactRcond(lu, norm, room);
  wanted = hn::And(wanted, rcond >= all(HWY_MAX(safe, kRiskyRcond)));

  for (Int j = 0; j < x.cols; ++j) {
    for (Int i = 0; i < n; ++i) y(i, j) = b(i, j) * rowScales[i];
  }
  lu.solve(y);
  multiply(scaled, y, residual);
  for (Int j = 0; j < x.cols; ++j) {
    for (Int i = 0; i < n; ++i) residual(i, j) = b(i, j) * rowScales[i] - residual(i, j);
  }
  lu.solve(residual);
  const Mask isRefined = rcond >= all(kLeastRefinedRcond);
  for (Int j = 0; j < x.cols; ++j) {
    for (Int i = 0; i < n; ++i) {
      const V refined = y(i, j) + hn::IfThenElseZero(isRefined, residual(i, j));
      x(i, j) = hn::IfThenElse(wanted, refined * colScales[i], x(i, j));
    }
  }
  return wanted;
}

// Whether rounding cannot have made a pivot of a symmetric matrix positive.
HWY_INLINE Mask isSurelyPositive(V pivot, V diagonal, Int n, double safe) {
  return hn::And(diagonal > all(1 / kModerate),
                 pivot > all(static_cast<double>(n) * safe) * diagonal);
}

// X ← A⁻¹ B, where B is the identity if the problem has none. `safe` is the least reciprocal
// condition that the dtype surely allows.
HWY_INLINE Outcome solve(const Problem& problem, Block a, Block b, Block x, double safe,
                         Room room) {
  const Int n = a.rows;
  const bool isInverse = !problem.b.isWanted();
  const bool isDefinite = problem.assumption == Assumption::Definite;
  if (problem.assumption != Assumption::General) mirrorLower(a);
  const Measures measures = measure(a);
  Mask isUsable = measures.isModerate;
  Mask fails = hn::Or(hn::Not(measures.isFinite), measures.hasZeroLine);
  if (isInverse) {
    b = room.take(n, n);
    setIdentity(b);
  } else {
    const V size = columnSums(b).largest;
    fails = hn::Or(fails, hn::Not(isFinite(b)));
    isUsable = hn::And(isUsable, hn::Or(size == all(0), isWithin(size, 1 / kModerate, kModerate)));
  }
  isUsable = hn::AndNot(fails, isUsable);

  const Lu lu{room.take(n, n), room.take(n, 1)};
  const Mask isStable = lu.factor(a, !isDefinite) <= all(kMostGrowth) * measures.norm;
  for (Int k = 0; isDefinite && k < n; ++k) {
    isUsable = hn::And(isUsable, isSurelyPositive(lu.f(k, k), a(k, k), n, safe));
  }
  copy(b, x);
  lu.solve(x);

  const V least = measures.leastRcond(safe);
  Mask isGood = noLane();
  if (!problem.checksCondition) {
    isGood = lu.smallestPivot() >= least * measures.norm;
  } else if (isInverse) {
    isGood = rcondOf(measures.norm, x) >= least;
  } else {
    isGood = least * measures.norm * lu.inverseNormBound(room.take(n, 1)) <= all(1);
    if (isAny(hn::AndNot(isGood, isUsable))) {
      isGood = hn::Or(isGood, exactRcond(lu, measures.norm, room) >= least);
    }
  }
  Mask isSolved = hn::And(isUsable, hn::And(isStable, isGood));
  const Mask isRetried = hn::AndNot(isSolved, hn::And(isUsable, measures.isUneven));
  if (isAny(isRetried))
    isSolved = hn::Or(isSolved, solveEquilibrated(a, b, x, isRetried, safe, room));
  return {isSolved, fails};
}

HWY_INLINE Outcome determinant(Block a, Block x, Room room) {
  const Int n = a.rows;
  const Measures measures = measure(a);
  const Lu lu{room.take(n, n), room.take(n, 1)};
  const Mask isStable = lu.factor(a, true) <= all(kMostGrowth) * measures.norm;
  const V smallest = lu.smallestPivot();
  V product = all(1);
  Mask isInRange = everyLane();
  for (Int k = 0; k < n; ++k) {
    const Mask isSwapped = lu.pivots[k] > all(static_cast<double>(k));
    product = product * hn::IfThenElse(isSwapped, hn::Neg(lu.f(k, k)), lu.f(k, k));
    isInRange = hn::And(isInRange, isWithin(hn::Abs(product), 0x1p-1000, 0x1p1000));
  }
  const Mask isZero = hn::Or(measures.hasZeroLine, smallest == all(0));
  x[0] = hn::IfThenZeroElse(isZero, product);
  const Mask isGood = hn::And(smallest >= measures.leastRcond(0) * measures.norm,
                              hn::And(isStable, hn::Or(isInRange, isZero)));
  const Mask isSolved = hn::Or(hn::And(measures.isModerate, isGood),
                               hn::And(measures.isFinite, measures.hasZeroLine));
  return {isSolved, hn::Not(measures.isFinite)};
}

// A = L Lᵀ, from the lower triangle.
HWY_INLINE Outcome cholesky(Block a, Block l, double safe) {
  // A pivot this far from zero, beside its diagonal element, has its sign in any precision.
  const V plain = all(0x1p-8);
  const Int n = a.rows;
  mirrorLower(a);
  Outcome outcome{isBounded(a, kModerate), hn::Not(isFinite(a))};
  Mask isPlainSoFar = outcome.isSolved;
  for (Int j = 0; j < n; ++j) {
    for (Int i = 0; i < j; ++i) l(i, j) = all(0);
    for (Int i = j; i < n; ++i) {
      V rest = a(i, j);
      for (Int k = 0; k < j; ++k) rest = rest - l(i, k) * l(j, k);
      l(i, j) = rest;
    }
    const V pivot = l(j, j);
    const V diagonal = a(j, j);
    outcome.isSolved = hn::And(outcome.isSolved, isSurelyPositive(pivot, diagonal, n, safe));
    isPlainSoFar = hn::And(isPlainSoFar, diagonal > all(1 / kModerate));
    const Mask isNegative = hn::And(isPlainSoFar, hn::Neg(pivot) > plain * diagonal);
    outcome.fails = hn::Or(outcome.fails, hn::Or(isNegative, diagonal <= all(0)));
    isPlainSoFar = hn::And(isPlainSoFar, pivot > plain * diagonal);
    const V root = hn::Sqrt(pivot);
    l(j, j) = root;
    for (Int i = j + 1; i < n; ++i) l(i, j) = l(i, j) / root;
  }
  return outcome;
}

}  // namespace householder::batch::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
