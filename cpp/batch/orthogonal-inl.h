// QR, the symmetric eigenproblem and the SVD across the lanes.
//
// The last two are by Jacobi's rotations. Every lane makes the same steps, the vectors are
// orthogonal whatever the rank, and close or repeated values cost no accuracy.
#if defined(HOUSEHOLDER_BATCH_ORTHOGONAL_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef HOUSEHOLDER_BATCH_ORTHOGONAL_INL_H
#undef HOUSEHOLDER_BATCH_ORTHOGONAL_INL_H
#else
#define HOUSEHOLDER_BATCH_ORTHOGONAL_INL_H
#endif

#include "batch/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace householder::batch::HWY_NAMESPACE {

// Each matrix is scaled so that its largest element is about the first of these, and is solved here
// if none but zeros are then below its reciprocal. So sums of squares neither overflow nor
// underflow, and a square as small as the second is only rounding error.
constexpr double kScaledSize = 0x1p400;
constexpr double kNegligibleSquare = 0x1p-1000;

constexpr double kRoundoff = std::numeric_limits<double>::epsilon() / 2;

// Convergence is quadratic, and takes about five.
constexpr int kMostSweeps = 40;

struct Scaling {
  // Undoes it. Adding 0 makes −0 into 0: a rotation that another lane needed may have done that.
  HWY_INLINE void undo(Block a) const {
    for (Int place = 0; place < a.size(); ++place) a[place] = a[place] * inverse + all(0);
  }

  V inverse;
  Outcome outcome;
};

// Scales by a power of two. A matrix that is not finite becomes zero, so that it holds nobody up.
HWY_INLINE Scaling scale(Block a) {
  const Mask finite = isFinite(a);
  V largest = all(kScaledSize * 0x1p-1000);
  for (Int place = 0; place < a.size(); ++place) largest = hn::Max(largest, hn::Abs(a[place]));
  const V power = leadingPower(largest);
  const V factor = all(kScaledSize) / power;
  Mask isKept = finite;
  for (Int place = 0; place < a.size(); ++place) {
    const V scaled = hn::IfThenElseZero(finite, a[place] * factor);
    isKept = hn::And(isKept, hn::Or(a[place] == all(0), hn::Abs(scaled) >= all(1 / kScaledSize)));
    a[place] = scaled;
  }
  return {power * all(1 / kScaledSize), {isKept, hn::Not(finite)}};
}

// Applies I − tau v vᵀ to the columns of C from `left`. Column k of V holds v below its leading 1.
HWY_INLINE void reflect(Block v, Int k, V tau, Block c, Int left) {
  for (Int j = left; j < c.cols; ++j) {
    V sum = c(k, j);
    for (Int i = k + 1; i < c.rows; ++i) sum = sum + v(i, k) * c(i, j);
    sum = sum * tau;
    c(k, j) = c(k, j) - sum;
    for (Int i = k + 1; i < c.rows; ++i) c(i, j) = c(i, j) - sum * v(i, k);
  }
}

// A = Q R with the signs of geqrf. It overwrites A. Q may have no columns.
HWY_NOINLINE inline void factorQr(Block a, Block q, Block r, Room room) {
  const Int depth = HWY_MIN(a.rows, a.cols);
  const Block taus = room.take(depth, 1);
  for (Int k = 0; k < depth; ++k) {
    V tail = all(0);
    for (Int i = k + 1; i < a.rows; ++i) tail = tail + a(i, k) * a(i, k);
    const Mask isNeeded = tail > all(kNegligibleSquare);
    const V alpha = a(k, k);
    const V beta = hn::Neg(hn::CopySign(hn::Sqrt(tail + alpha * alpha), alpha));
    const V factor = hn::IfThenElseZero(isNeeded, all(1) / (alpha - beta));
    taus[k] = hn::IfThenElseZero(isNeeded, (beta - alpha) / beta);
    a(k, k) = hn::IfThenElse(isNeeded, beta, alpha);
    for (Int i = k + 1; i < a.rows; ++i) a(i, k) = a(i, k) * factor;
    reflect(a, k, taus[k], a, k + 1);
  }
  for (Int j = 0; j < r.cols; ++j) {
    for (Int i = 0; i < r.rows; ++i) r(i, j) = i <= j ? a(i, j) : all(0);
  }
  setIdentity(q);
  for (Int k = depth - 1; k >= 0; --k) reflect(a, k, taus[k], q, k);
}

HWY_INLINE Outcome qr(Block a, Block q, Block r, Room room) {
  const Scaling scaling = scale(a);
  factorQr(a, q, r, room);
  scaling.undo(r);
  return scaling.outcome;
}

struct Rotation {
  // (x, y) ← (c x − s y, s x + c y)
  HWY_INLINE void apply(V& x, V& y) const {
    const V first = x;
    const V second = y;
    x = c * first - s * second;
    y = s * first + c * second;
  }

  HWY_INLINE void applyToColumns(Block a, Int p, Int q) const {
    for (Int i = 0; i < a.rows; ++i) apply(a(i, p), a(i, q));
  }

  HWY_INLINE Rotation then(Rotation next) const {
    return {c * next.c - s * next.s, s * next.c + c * next.s};
  }

  V c;
  V s;
};

// Whether an element off the diagonal matters beside the two on it. Comparing with these, and not
// with the norm, keeps the digits of the small values of a graded matrix.
HWY_INLINE Mask matters(V square, V first, V second) {
  return square > all(kRoundoff * kRoundoff) * hn::Abs(first * second) + all(kNegligibleSquare);
}

// The smaller rotation that makes [first, off; off, second] diagonal, which it writes. In other
// lanes than the `active` ones it is the identity.
HWY_INLINE Rotation diagonalize(Mask active, V& first, V off, V& second) {
  const V half = (second - first) * all(0.5);
  const V radius = hn::Sqrt(half * half + off * off);
  const V sum = hn::Abs(half) + radius;
  const V tangent =
      hn::IfThenElseZero(active, hn::IfThenElse(half < all(0), hn::Neg(off), off) / sum);
  const V cosine = hn::IfThenElse(active, hn::Sqrt(sum / (radius + radius)), all(1));
  first = first - tangent * off;
  second = second + tangent * off;
  return {cosine, tangent * cosine};
}

// Zeroes element (q, p) of the lower triangle. Returns the lanes in which it mattered.
HWY_INLINE Mask rotateSymmetric(Block a, Block v, Int p, Int q) {
  const V off = a(q, p);
  const Mask active = matters(off * off, a(p, p), a(q, q));
  if (!isAny(active)) return active;
  const Rotation rotation = diagonalize(active, a(p, p), off, a(q, q));
  a(q, p) = hn::IfThenZeroElse(active, off);
  for (Int k = 0; k < p; ++k) rotation.apply(a(p, k), a(q, k));
  for (Int k = p + 1; k < q; ++k) rotation.apply(a(k, p), a(q, k));
  for (Int k = q + 1; k < a.rows; ++k) rotation.apply(a(k, p), a(k, q));
  rotation.applyToColumns(v, p, q);
  return active;
}

// Zeroes elements (p, q) and (q, p), by Kogbetliantz's step: one rotation of the rows makes their
// 2×2 block symmetric, and one from both sides makes that diagonal.
HWY_INLINE Mask rotateGeneral(Block a, Block u, Block v, Int p, Int q) {
  V first = a(p, p);
  V above = a(p, q);
  V below = a(q, p);
  V second = a(q, q);
  const Mask active = matters(hn::Max(above * above, below * below), first, second);
  if (!isAny(active)) return active;
  a(p, q) = hn::IfThenZeroElse(active, above);
  a(q, p) = hn::IfThenZeroElse(active, below);

  const V trace = first + second;
  const V skew = above - below;
  const V square = trace * trace + skew * skew;
  const Mask isTurned = hn::And(active, square > all(kNegligibleSquare));
  const V length = hn::Sqrt(square);
  const V divisor = hn::IfThenElse(trace < all(0), hn::Neg(length), length);
  const Rotation turn{hn::IfThenElse(isTurned, trace / divisor, all(1)),
                      hn::IfThenElseZero(isTurned, skew / divisor)};
  // The two elements off the diagonal come out equal. That in the column of the smaller diagonal
  // element has the smaller rounding error.
  const Mask isFirstSmaller = hn::Abs(first) < hn::Abs(second);
  turn.apply(first, below);
  turn.apply(above, second);
  const V off = hn::IfThenElse(isFirstSmaller, below, above);
  const Mask isRotated = hn::And(active, off * off > all(kNegligibleSquare));
  const Rotation right = diagonalize(isRotated, first, off, second);
  const Rotation left = turn.then(right);

  a(p, p) = first;
  a(q, q) = second;
  for (Int k = 0; k < a.rows; ++k) {
    if (k == p || k == q) continue;
    left.apply(a(p, k), a(q, k));
    right.apply(a(k, p), a(k, q));
  }
  left.applyToColumns(u, p, q);
  right.applyToColumns(v, p, q);
  return active;
}

// Makes A diagonal, and applies the rotations to U and V. Returns the lanes that did not converge.
template <bool kIsSymmetric>
HWY_INLINE Mask sweep(Block a, Block u, Block v) {
  const Int n = a.rows;
  Mask isMoving = everyLane();
  for (int sweeps = 0; sweeps < kMostSweeps && isAny(isMoving); ++sweeps) {
    isMoving = noLane();
    // Pairs with one sum share no row, so the processor can overlap their roots and quotients.
    for (Int sum = 1; sum <= 2 * n - 3; ++sum) {
      for (Int p = HWY_MAX(0, sum - n + 1), q = sum - p; p < q; ++p, --q) {
        isMoving = hn::Or(
            isMoving, kIsSymmetric ? rotateSymmetric(a, v, p, q) : rotateGeneral(a, u, v, p, q));
      }
    }
  }
  return isMoving;
}

// Sorts the values with the columns of U and V, and clears the signs of their zeros.
HWY_INLINE void sort(Block values, bool isAscending, Block u, Block v) {
  for (Int p = 0; p < values.rows; ++p) {
    for (Int q = p + 1; q < values.rows; ++q) {
      const Mask isSwapped = isAscending ? values[q] < values[p] : values[p] < values[q];
      swapWhere(isSwapped, values[p], values[q]);
      swapColumnsWhere(isSwapped, u, p, q);
      swapColumnsWhere(isSwapped, v, p, q);
    }
  }
  for (Int place = 0; place < u.size(); ++place) u[place] = u[place] + all(0);
  for (Int place = 0; place < v.size(); ++place) v[place] = v[place] + all(0);
}

// From the lower triangle. The vectors may have no rows.
HWY_INLINE Outcome symeig(Block a, Block values, Block vectors) {
  mirrorLower(a);
  const Scaling scaling = scale(a);
  const Block none = vectors.corner(0, 0);
  setIdentity(vectors);
  const Mask isMoving = sweep<true>(a, none, vectors);
  for (Int k = 0; k < a.rows; ++k) values[k] = a(k, k);
  sort(values, true, none, vectors);
  scaling.undo(values);
  return {hn::AndNot(isMoving, scaling.outcome.isSolved), scaling.outcome.fails};
}

// For an A that is not wide. U and V may have no rows.
HWY_INLINE Outcome svd(Block a, Block u, Block values, Block v, Room room) {
  const Int n = a.cols;
  const Scaling scaling = scale(a);
  const Block square = room.take(n, n);
  if (a.rows > n) {
    factorQr(a, u, square, room);
  } else {
    copy(a, square);
    setIdentity(u);
  }
  setIdentity(v);
  const Mask isMoving = sweep<false>(square, u, v);
  for (Int k = 0; k < n; ++k) {
    const Mask isNegative = square(k, k) < all(0);
    values[k] = hn::Abs(square(k, k));
    for (Int i = 0; i < v.rows; ++i)
      v(i, k) = hn::IfThenElse(isNegative, hn::Neg(v(i, k)), v(i, k));
  }
  sort(values, false, u, v);
  scaling.undo(values);
  return {hn::AndNot(isMoving, scaling.outcome.isSolved), scaling.outcome.fails};
}

}  // namespace householder::batch::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
