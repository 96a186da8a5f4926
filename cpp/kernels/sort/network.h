// Sorts many short runs at once, one in each lane of a vector.
#pragma once

#include "base/types.h"

namespace householder {

constexpr Int kNetworkBytes = 64;

// `lines` holds `count` lines of kNetworkBytes, aligned to that size and filled with signed
// integers of 1, 2, 4 or 8 bytes. The integers at the same place in each line are sorted as one
// run.
void sortAcrossLines(Int keyBytes, void* lines, Int count);

}  // namespace householder
