// Work in lockstep, without a thread for each part of it.
#pragma once

#include "base/function_ref.h"

namespace householder {

// Calls `step(member)` for each of `members`, at most 64, in round after round. A round starts when
// the last has ended, and is itself the last if a step returns false. A thread keeps to its own
// member, and acts for another only when nobody else has begun to.
void runRounds(int members, ReturningRef<bool, int> step);

}  // namespace householder
