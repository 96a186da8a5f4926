#pragma once

#include "factor/factors.h"

namespace householder::factor {

// Estimates the 1-norm of A⁻¹ from below, for an A with elements. Infinity on overflow.
template <typename T>
double inverseNormOf(const Factors<T>& a);

// From LU factors and the 1-norm of A: the reciprocal condition number, or a lower bound that
// leaves half the digits safe.
template <typename T>
double reciprocalCondition(const Factors<T>& a, double norm);

}  // namespace householder::factor
