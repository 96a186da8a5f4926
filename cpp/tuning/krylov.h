// The products of a Krylov iteration.
#pragma once

#include "base/types.h"
#include "tuning/tunable.h"

namespace householder::tuning {

// This many rows of the vectors stay in the second cache while the matrix streams past.
// Row: svd-largest.
inline const Int kTallestThinPass = tunable("tallestThinPass", 8192, {18});

// A pass over fewer elements is over before a second thread has joined in. Row: symeig-largest.
inline const Int kThinElementsPerThread = tunable("thinElementsPerThread", 1 << 15, {64});

}  // namespace householder::tuning
