// Matrix products in registers.
#pragma once

#include "base/types.h"
#include "tuning/tunable.h"

namespace householder::tuning {

// The panels of A that one task uses: half of the smallest second-level cache that comes with
// AVX-512. Row: matmul.
inline const Int kPackedBytes = tunable("packedBytes", 512 << 10, {1024});

// Threads share this many columns of B through the last-level cache. Row: matmul 2000.
inline const Int kWidestBlock = tunable("widestBlock", 1024, {12});

// C is updated once for this many terms. More would leave room for too few panels. Row: matmul.
inline const Int kDeepestSlab = tunable("deepestSlab", 1024, {8});

// Fewer multiplications are over before a second thread has joined in. Rows: network, matmul 64.
inline const Int kTileWorkPerThread = tunable("tileWorkPerThread", 1 << 19, {64});

// A column-major A is read where it lies if it is this small, or meets at most this many
// columns of B: packing it would cost more than it saves. Rows: matmul from 45 to 128, nmf.
inline const Int kLargestUnpackedABytes = tunable("largestUnpackedABytes", 128 << 10, {256});
inline const Int kMostColumnsForUnpackedA = tunable("mostColumnsForUnpackedA", 24, {2});

// A larger B that is not column-major is packed, since its rows would crowd the cache.
// Rows: matmul-transposed, cholesky.
inline const Int kLargestUnpackedBBytes = tunable("largestUnpackedBBytes", 640 << 10, {256});

// From this depth and order, half of A Aᵀ and a mirroring cost less than all of it. Row: gram.
inline const Int kLeastHalvedGram = tunable("leastHalvedGram", 32, {2});

// A matrix times a vector keeps this many sums at a time in the first cache. Row: matvec.
inline const Int kLongestSums = tunable("longestSums", 4096, {16});

// It fetches ahead in a matrix that outgrows the second cache. Within that cache the fetches only
// take the place of loads. Rows: embedding-search against logistic-regression.
inline const Int kLeastPrefetchedBytes = tunable("leastPrefetchedBytes", 2 << 20, {256});

// Up to this order, or half of it if complex, a triangular solve keeps its panel of right sides in
// the first cache. Rows: solveTriangular, cholesky.
inline const Int kLargestPanelSolve = tunable("largestPanelSolve", 96, {16});

// It takes this many right sides at a time, which stay in the second cache. The same rows.
inline const Int kMostSidesSolved = tunable("mostSidesSolved", 256, {16});

}  // namespace householder::tuning
