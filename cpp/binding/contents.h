// Checks on what an array holds, where LAPACK trusts it.
#pragma once

#include <string>
#include <vector>

#include "binding/call.h"

namespace householder {

// A private copy of row interchanges, each within 1…`rows`. LAPACK reads the copy, so another
// thread cannot change a shared array after the check.
inline std::vector<LapackInt> checkedPivots(const Array<LapackInt>& pivots, Int count, Int rows) {
  std::vector<LapackInt> copy(pivots.data, pivots.data + count);
  for (const LapackInt pivot : copy) {
    if (pivot < 1 || pivot > rows) {
      throw Failure::argument(std::string(pivots.name) + " must hold indices from 1 to " +
                              std::to_string(rows) + ", got " + std::to_string(pivot));
    }
  }
  return copy;
}

}  // namespace householder
