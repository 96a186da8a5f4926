// What surrounds every piece of native work.
#pragma once

#include "base/function_ref.h"
#include "base/types.h"

namespace householder {

// Runs `body`, which touches about `weight` elements, with its share of the cores and enough stack.
void runGuarded(Int weight, FunctionRef<> body);

}  // namespace householder
