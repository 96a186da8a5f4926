// Checks on what an array holds, where LAPACK trusts it. They belong in a routine's body, since an
// earlier step of the same task may still be writing the array when the call is read.
#pragma once

#include <vector>

#include "binding/extents.h"

namespace householder {

// The functions that return a vector make a private copy and check that. LAPACK reads the copy, so
// another thread cannot change a shared array after the check.

// Row interchanges, each within 1…`rows`.
std::vector<LapackInt> checkedPivots(const Array<LapackInt>& pivots, Int count, Int rows);

// Bunch–Kaufman interchanges: each within 1…`count`, or one of an equal, negated pair.
std::vector<LapackInt> checkedBlockPivots(const Array<LapackInt>& pivots, Int count);

// The output of gebal, which holds row numbers outside ilo…ihi if `job` permutes.
template <typename Real>
std::vector<Real> checkedBalancing(const Array<Real>& scale, char job, Int n, Int ilo, Int ihi);

// Fortran's logicals, which may only be 0 or 1.
std::vector<LapackInt> logicals(const Array<LapackInt>& flags, Int count);

// The elements of a matrix that a routine reads.
struct Part {
  // 'U' or 'L' for a triangle, 'H' for upper Hessenberg, 'G' for all.
  char shape;
  bool unitDiagonal;
  Int rows;
};

// Throws if the part holds NaN or Infinity, or `withHeadroom` a number within 1/ε of overflowing.
// `Real` is the type of the region's lanes.
template <typename Real>
void requireFinite(const Region& region, Part part, bool withHeadroom);

}  // namespace householder
