// LAPACK's drivers for some of the eigenvalues or singular values, made safe.
#pragma once

#include "base/types.h"

namespace householder::drivers {

// The arguments are LAPACK's, already checked. Each returns `info`.

// The library's own routine can swap the eigenvalues of a 2×2 matrix, find fewer than were asked
// for in a cluster, and refuse an interval that it has scaled. Then syev finds all, to choose from.
template <typename T>
LapackInt syevr(char jobz, char range, char uplo, LapackInt n, T* a, LapackInt lda, Lane<T> vl,
                Lane<T> vu, LapackInt il, LapackInt iu, Lane<T> abstol, LapackInt* m, Lane<T>* w,
                T* z, LapackInt ldz, LapackInt* isuppz);

// Chooses from what gesdd finds. The library's own routine can give wrong values or vectors with an
// info of 0, so that its failures cannot be told from its successes.
template <typename T>
LapackInt gesvdx(char jobu, char jobvt, char range, LapackInt m, LapackInt n, T* a, LapackInt lda,
                 Lane<T> vl, Lane<T> vu, LapackInt il, LapackInt iu, LapackInt* ns, Lane<T>* s,
                 T* u, LapackInt ldu, T* vt, LapackInt ldvt);

}  // namespace householder::drivers
