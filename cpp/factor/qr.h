#pragma once

#include "base/matrix.h"

namespace householder::factor {

// Factors a panel that is at least as tall as wide, as (I − V T Vᴴ) R. R goes to the upper triangle
// of `r`, so that V is left with its zeros and ones and every product is one gemm. T must start as
// zeros.
template <typename T>
void factorRecursively(const Strided<T>& a, const Strided<T>& r, const Strided<T>& t);

}  // namespace householder::factor
