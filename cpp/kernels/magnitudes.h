// The sums by which a copy is measured, compiled for each instruction set.
#pragma once

#include "base/types.h"

namespace householder {

// The sum of the magnitudes of x's elements. Also adds each to its entry of `rowSums`, if any.
template <typename T>
double sumOfMagnitudes(const T* x, Int count, double* rowSums);

}  // namespace householder
