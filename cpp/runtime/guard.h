// What surrounds every piece of native work.
#pragma once

#include "binding/types.h"
#include "runtime/function_ref.h"

namespace householder {

// Work on fewer elements takes microseconds, and BLAS keeps it on the calling thread.
constexpr Int kHeavyWeight = 4096;

// Runs `body`, which touches about `weight` elements.
void runGuarded(Int weight, FunctionRef<> body);

// How many threads are running heavy work.
int heavyCallCount();

}  // namespace householder
