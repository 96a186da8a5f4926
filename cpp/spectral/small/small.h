// The one-call solvers of small problems, for other kernels: see unblocked.h. Vectors are written
// without gaps, unless their pointer is null. Each returns false for a problem that needs care.
#pragma once

#include "kernels/load.h"

namespace householder::spectral {

// Reads the lower triangle.
template <typename T>
bool solveSmallSymeig(const Source<T>& a, Lane<T>* values, T* vectors);

// The thin SVD of a matrix that is not wide.
template <typename T>
bool solveSmallSvd(const Source<T>& a, Lane<T>* s, T* u, T* v);

}  // namespace householder::spectral
