// Eigenvalues, singular values and matrix equations.
#pragma once

#include "base/types.h"
#include "tuning/tunable.h"

namespace householder::tuning {

// The reduction to a band takes blocks of this order, which stay in the second cache for three
// products. Row symeigvals, at 3000.
inline const Int kBandBlockSide = tunable("bandBlockSide", 192, {20});
// The chase from a band takes this many sweeps, and steps of each, at a time. The same row.
inline const Int kSweepsTogether = tunable("sweepsTogether", 8, {1, 1024});

// Divide and conquer gives a thread subproblems of at least this order. Row symeig, at 64 and 256.
inline const Int kLeastRowsPerSubproblem = tunable("leastRowsPerSubproblem", 40, {2});
// The roots of a secular equation that are worth a thread's while, in eights. Row symeig, at 256.
inline const Int kRootOctetsPerThread = tunable("rootOctetsPerThread", 8, {1});
// A merge forms at most this many vectors for one product, to stay in cache. Row symeig, at 1000.
inline const Int kWidestMergePanel = tunable("widestMergePanel", 256, {4});

// Up to this order the double-shift QR iteration beats early deflation. Row eig, at 64.
inline const Int kLargestDoubleShift = tunable("largestDoubleShift", 63, {15, 255});
// The deflation window, whose eigenvalues are the next shifts, has one row for this many of the
// matrix. A larger one saves sweeps, and costs its order cubed. Row eig, at 500 and 1000.
inline const Int kRowsPerShift = tunable("rowsPerShift", 12, {2});
// The window of a chain of this many bulges stays in the first-level cache. Row eig, at 500.
inline const Int kLongestBulgeChain = tunable("longestBulgeChain", 8, {2, 32});
// A window's update takes this many rows or columns at once, which stay in cache. The same row.
inline const Int kWindowUpdateTile = tunable("windowUpdateTile", 128, {8, 4096});
// The elements that a thread must update after a window of the QR iteration. Row eig, at 256.
inline const Int kWindowUpdatePerThread = tunable("windowUpdatePerThread", 8192, {16});
// Eigenvectors are substituted for in blocks of this many rows and vectors. Larger ones do more
// work outside matrix products, and smaller ones make those inefficient. Row eig, at 500.
inline const Int kEigenvectorRows = tunable("eigenvectorRows", 16, {2});
inline const Int kEigenvectorsInPanel = tunable("eigenvectorsInPanel", 48, {2});

// Up to this order a Sylvester equation is too small for matrix products. Row solveSylvester.
inline const Int kLargestSylvesterLeaf = tunable("largestSylvesterLeaf", 16, {2});

}  // namespace householder::tuning
