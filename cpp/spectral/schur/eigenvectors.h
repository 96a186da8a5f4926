// The eigenvectors of a Schur form.
#pragma once

#include "base/matrix.h"

namespace householder::spectral {

// Sets `out` to the left or right eigenvectors of Q T Qᴴ, as trevc3 stores them, of any length.
// It does not scale against overflow, and returns false where that would have been needed.
template <typename T>
bool findEigenvectors(const Dense<T>& t, const Dense<T>& q, bool isLeft, const Dense<T>& out);

}  // namespace householder::spectral
