// The schedule that the blocked factorizations share.
#pragma once

#include "base/function_ref.h"
#include "base/types.h"

namespace householder::factor {

// Wide panels make gemm efficient, and narrow ones keep the threads from waiting for them.
inline Int panelWidth(Int depth) {
  return depth > 1500 ? 192 : depth > 600 ? 96 : depth > 200 ? 48 : 32;
}

// Factors the first `depth` of `cols` columns in panels of `width`, over threads. `factor(begin,
// end)` factors a panel, and `update(begin, end, left, right)` applies that panel to later columns.
// The next panel is factored while the other threads still apply the last. The calls do not depend
// on the number of threads.
void runPipeline(Int depth, Int cols, Int width, FunctionRef<Int, Int> factor,
                 FunctionRef<Int, Int, Int, Int> update);

}  // namespace householder::factor
