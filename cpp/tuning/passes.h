// Copies, elementwise operations, reductions and sorting.
#pragma once

#include "base/types.h"
#include "tuning/tunable.h"

namespace householder::tuning {

// The piece of a pass over memory that a thread takes. A smaller one is over before a second
// thread has joined in. Rows: stencil, chain 300, sum 256.
inline const Int kElementsPerThread = tunable("elementsPerThread", 1 << 15, {64});

// An elementary function costs about this many additions. Rows: softmax, exped 256.
inline const Int kSlowOperationWork = tunable("slowOperationWork", 4, {4, 64});

// An elementwise program's registers are blocks of this size, of which several fit the first
// cache. It is rounded down to a power of two. Row: fused.
inline const Int kBlockBytes = tunable("blockBytes", 4096, {256, 1 << 16});

// Totals along rows are kept for this many at a time, in the first cache. Row: sum-rows.
inline const Int kWidestBand = tunable("widestBand", 1024, {16, 1 << 16});

// Highway's quicksort takes over a microsecond however few the keys, so up to this many go to
// std::sort. Row: sorted-all 4.
inline const Int kLongestPlainSort = tunable("longestPlainSort", 48, {2});

// A sorting network makes more comparisons than a quicksort, which pays for short runs, and longest
// on AVX-512. Row: sorted, from 256 to 4000.
inline const Int kLongestNetwork = tunable("longestNetwork", 1024, {40});
inline const Int kLongestWideNetwork = tunable("longestWideNetwork", 4096, {40});

}  // namespace householder::tuning
