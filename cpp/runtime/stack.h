// OpenBLAS's threaded routines keep megabytes on the stack: more than a Worker may have.
#pragma once

#include "base/function_ref.h"

namespace householder {

// Runs `body` on this stack if enough is left, and otherwise on one of ours. Where that takes a
// second thread it is done only for `heavy` work, since light work is serial and needs little.
void withLargeStack(bool heavy, FunctionRef<> body);

}  // namespace householder
