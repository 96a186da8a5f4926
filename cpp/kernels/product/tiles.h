// Our own product kernel, for other kernels to call.
#pragma once

#include "base/matrix.h"

namespace householder {

// C ← alpha A B + beta C, for real matrices with elements, of which C is column-major.
// Returns false, and does nothing, on a processor that has no such kernel.
template <typename T>
bool multiplyByTiles(T alpha, const Strided<T>& a, const Strided<T>& b, T beta,
                     const Strided<T>& c);

}  // namespace householder
