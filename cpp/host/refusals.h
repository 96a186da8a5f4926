// Turns LAPACK's complaints about an argument into errors.
#pragma once

#include "base/types.h"

namespace householder {

// Forgets the complaints of earlier calls on this thread.
void clearRefusal();

// Throws if `info` is negative, or if a routine on this thread has refused an argument since
// `clearRefusal`. The checks of each routine are meant to leave no way for that to happen.
void requireAccepted(LapackInt info);

}  // namespace householder
