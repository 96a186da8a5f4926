#pragma once

#include "factor/factors.h"

namespace householder::factor {

// Estimates the 1-norm of A⁻¹ from below, for an A with elements. Infinity on overflow.
template <typename T>
double inverseNormOf(const Factors<T>& a);

}  // namespace householder::factor
