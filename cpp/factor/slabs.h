// Spreads work on independent columns over threads.
#pragma once

#include "base/matrix.h"
#include "runtime/parallel.h"
#include "tuning/factorizations.h"

namespace householder::factor {

// Runs `body(left, right)` over slabs of C's columns. The longest jobs should start first, which
// `lastFirst` chooses.
template <typename T, typename Body>
void forEachSlab(const Strided<T>& c, bool lastFirst, Body body) {
  if (c.size() == 0) return;
  const Int width = tuning::kSlabWidth * (c.cols > 8 * tuning::kSlabWidth ? 2 : 1);
  const Int slabs = ceilDiv(c.cols, width);
  parallelFor(slabs, [&](Int i) {
    const Int left = (lastFirst ? slabs - 1 - i : i) * width;
    body(left, std::min(c.cols, left + width));
  });
}

}  // namespace householder::factor
