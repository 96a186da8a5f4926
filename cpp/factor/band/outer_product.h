// The inner loop of a wide band's factorization, as a vector kernel.
#pragma once

#include "base/matrix.h"

namespace householder::factor {

// C ← C − x yᵀ, where the elements of y are `step` apart. T is float or double.
template <typename T>
void subtractOuterProduct(const Dense<T>& c, const T* x, const T* y, Int step);

}  // namespace householder::factor
