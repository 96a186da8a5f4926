// What surrounds every piece of native work.
#pragma once

#include "binding/types.h"
#include "runtime/function_ref.h"

namespace householder {

// On fewer elements BLAS's threads cost more than they give.
constexpr Int kHeavyWeight = 20000;

// Runs `body`, which touches about `weight` elements, with its share of the cores and enough stack.
void runGuarded(Int weight, FunctionRef<> body);

}  // namespace householder
