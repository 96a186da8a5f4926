#pragma once

#include "base/matrix.h"

namespace householder::factor {

// Factors P A = L U in place, and writes the row swaps counted from 1. Rows are found through the
// pivots, so no other thread may be able to change them.
template <typename T>
void luInPlace(const Strided<T>& a, LapackInt* pivots);

}  // namespace householder::factor
