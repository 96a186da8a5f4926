// The eigenvectors of a real Schur form.
#pragma once

#include "spectral/dense.h"

namespace householder::spectral {

// Sets `out` to the left or right eigenvectors of Q T Qᵀ, packed as by LAPACK and of any length.
// It does not scale against overflow, and returns false where that would have been needed.
template <typename Real>
bool findEigenvectors(const Dense<Real>& t, const Dense<Real>& q, bool isLeft,
                      const Dense<Real>& out);

}  // namespace householder::spectral
