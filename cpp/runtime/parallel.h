// Spreads our own kernels over threads.
#pragma once

#include "base/function_ref.h"
#include "base/types.h"

namespace householder {

// How many threads to cut this work for: 1 in a light call, and inside a piece of other work. It
// does not follow the machine's load, so a cut that affects rounding is the same in every run.
int usableThreads();

// Pieces go to whichever thread is running, which may be the caller's for all of them: a piece must
// never wait for another. Its own parallel calls and BLAS calls stay on its thread. An exception
// from any piece is rethrown.

// Runs `body(i)` for each i below `count`. The pieces start in order, so put long ones first.
void parallelFor(Int count, FunctionRef<Int> body);

// Runs `body(begin, end)` over 0…`count` in pieces of `grain`. The pieces do not depend on the
// number of threads, so neither do results. A thread starts on the same run of pieces in every
// call, where its cache may still hold them.
void parallelRanges(Int count, Int grain, FunctionRef<Int, Int> body);

}  // namespace householder
