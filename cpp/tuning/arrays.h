// Masks, ranking and running totals.
#pragma once

#include "base/types.h"
#include "tuning/tunable.h"

namespace householder::tuning {

// A line of twice this length is cut into segments, whose keys stay in the second cache and which
// threads share. Rows: top-k-all, median-all.
inline const Int kRankedSegment = tunable("rankedSegment", 1 << 14, {64});

// The keys that bracket a quantile of such a line come from a sample of this size. A larger one
// takes longer to sort, and leaves less between them. Row: median-all.
inline const Int kQuantileSample = tunable("quantileSample", 4096, {8, 1 << 16});

// Selection by partitioning gives way to the standard library's after this many rounds, which
// bounds its time on hostile data. Random data take about 2 ln n.
inline const Int kMostPartitions = tunable("mostPartitions", 64, {3, 64});

}  // namespace householder::tuning
