// The `algorithms` setting, as far as the addon needs it.
#pragma once

namespace householder {

// Whether this thread's calls to BLAS may run our product kernel. Work that moves to another thread
// takes the value with it.
inline thread_local bool usesOwnProducts = false;

}  // namespace householder
