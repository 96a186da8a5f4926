#pragma once

#include "factor/factors.h"

namespace householder::factor {

// The 1-norm of A⁻¹: exact for a small A, and else an estimate from below. Infinity on overflow.
template <typename T>
double inverseNormOf(const Factors<T>& a);

}  // namespace householder::factor
