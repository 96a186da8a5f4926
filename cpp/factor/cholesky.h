#pragma once

#include "base/matrix.h"

namespace householder::factor {

// Factors the lower triangle in place, and returns how many columns it did: all, or those before a
// pivot that is not positive. Without our product kernel it suits small matrices alone.
template <typename T>
Int choleskyInPlace(const Dense<T>& a);

}  // namespace householder::factor
