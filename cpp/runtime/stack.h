// A threaded BLAS can keep megabytes on the stack, and JavaScript may have used most of a Worker's.
#pragma once

#include "base/function_ref.h"

namespace householder {

// Runs `body` on this stack if enough is left, and otherwise on one of ours. Where that takes a
// second thread it is done only for `heavy` work, since light work is serial and needs little.
void withLargeStack(bool heavy, FunctionRef<> body);

}  // namespace householder
