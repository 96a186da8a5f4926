// Where LU, Cholesky, QR and substitution change their ways.
#pragma once

#include "base/types.h"
#include "tuning/tunable.h"

namespace householder::tuning {

// The room that a leaf has on the stack.
constexpr Int kWidestLeaf = 16;

// Recursion stops at so many columns, where a call to gemm would cost more than it saves. Rows:
// `lu` and `solveTriangular` for the first, and `qr` for the second, at size 64.
inline const Int kTriangularLeaf = tunable("triangularLeaf", 16, {2, kWidestLeaf});
inline const Int kOrthogonalLeaf = tunable("orthogonalLeaf", 8, {1, kWidestLeaf});

// Wide panels make gemm efficient, and narrow ones keep the threads from waiting for them. Row:
// `lu`, at an order within each range.
inline const Int kPanelTo200 = tunable("panelTo200", 32, {5});
inline const Int kPanelTo600 = tunable("panelTo600", 48, {24});
inline const Int kPanelTo1500 = tunable("panelTo1500", 64, {48});
inline const Int kPanelBeyond1500 = tunable("panelBeyond1500", 192, {96});

inline Int panelWidth(Int depth) {
  if (depth > 600) return depth > 1500 ? kPanelBeyond1500 : kPanelTo1500;
  return depth > 200 ? kPanelTo600 : kPanelTo200;
}

// Below this order a second thread costs LU more than it saves. Row: `lu`, from 100 to 260.
inline const Int kLeastSharedLu = tunable("leastSharedLu", 200, {4, 1 << 20});

// From this height the rows that LU swaps are not in cache. Row: `lu`, at 64 and 256.
inline const Int kLeastColdRows = tunable("leastColdRows", 200, {20});

// Cholesky goes by columns up to the first order, and shares its panels of rows from the second.
// Their packed copy must fit the last cache, and a kept workspace. Row: `cholesky`.
inline const Int kLargestCholeskyByColumns = tunable("largestCholeskyByColumns", 64, {3});
inline const Int kLeastSharedCholesky = tunable("leastSharedCholesky", 200, {4});
inline const Int kMostCholeskyPanelBytes = tunable("mostCholeskyPanelBytes", 7 << 20, {48 << 10});

// With pivoting a panel has a sixteenth of the columns, up to this many. Row: `choleskyPivoted`.
inline const Int kWidestPivotedPanel = tunable("widestPivotedPanel", 96, {3});

// The columns of a right side that one thread takes at a time, or twice as many if that still
// leaves over four slabs. A slab stays in cache, but each packs the factors again. Row: `inverse`.
inline const Int kSlabWidth = tunable("slabWidth", 64, {3});

// Where Q is not kept, narrow blocks spare most of the work on T. Row: `lstsq-tall`.
inline const Int kDiscardedBlockWidth = tunable("discardedBlockWidth", 16, {2, 1024});

}  // namespace householder::tuning
