// The schedule that blocked factorizations share.
#pragma once

#include "base/function_ref.h"
#include "base/types.h"

namespace householder {

// Factors the first `depth` of `cols` columns in panels of `width`, over threads. `factor(begin,
// end)` factors a panel, and `update(begin, end, left, right)` applies that panel to later columns.
// The next panel is factored while the other threads still apply the last. The calls do not depend
// on the number of threads.
void runPipeline(Int depth, Int cols, Int width, FunctionRef<Int, Int> factor,
                 FunctionRef<Int, Int, Int, Int> update, bool mayShare = true);

}  // namespace householder
