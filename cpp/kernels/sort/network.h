// Sorts many short runs at once, one in each lane of a vector.
#pragma once

#include "base/types.h"

namespace householder {

constexpr Int kNetworkBytes = 64;

// `lines` holds `count` lines of kNetworkBytes, aligned to that size and filled with signed
// integers of 1, 2, 4 or 8 bytes, and has room for one line more. The integers at the same place
// in each line are sorted as one run.
void sortAcrossLines(Int keyBytes, void* lines, Int count);

// The longest run that this processor sorts faster so than by quicksort.
Int longestNetwork();

template <typename Key>
constexpr Int kNetworkWidth = kNetworkBytes / sizeof(Key);

// Whether to sort `count` runs of `length` so. A network pays only while its lanes are in use.
template <typename Key>
bool suitsNetwork(Int length, Int count) {
  const Int leastQuarters = length <= 512 ? 2 : 3;
  return sizeof(Key) <= 8 && length <= longestNetwork() &&
         4 * count >= leastQuarters * kNetworkWidth<Key>;
}

}  // namespace householder
