// Spreads our own kernels over threads.
#pragma once

#include "binding/types.h"
#include "runtime/function_ref.h"

namespace householder {

// Runs `body(rank, size)` on `size` threads at the same time, so members may wait for each other.
// `size` is at most `mostThreads`, and is 1 inside another team or while other calls need the
// cores. BLAS calls made by a team of several stay on their member's thread. An exception from any
// member is rethrown.
void runTeam(Int mostThreads, FunctionRef<int, int> body);

// Runs `body(i)` for each i below `count`, in any order.
void parallelFor(Int count, FunctionRef<Int> body);

// Runs `body(begin, end)` over 0…`count` in pieces of `grain`. The pieces do not depend on the
// number of threads, so neither do results.
void parallelRanges(Int count, Int grain, FunctionRef<Int, Int> body);

}  // namespace householder
