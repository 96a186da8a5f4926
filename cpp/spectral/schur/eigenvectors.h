// The eigenvectors of a real Schur form.
#pragma once

#include "base/matrix.h"

namespace householder::spectral {

// Sets `out` to the left or right eigenvectors of Q T Qᵀ, as trevc3 stores them, of any length.
// It does not scale against overflow, and returns false where that would have been needed.
template <typename Real>
bool findEigenvectors(const Dense<Real>& t, const Dense<Real>& q, bool isLeft,
                      const Dense<Real>& out);

}  // namespace householder::spectral
