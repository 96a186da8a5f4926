// LAPACK's solvers of general systems, made safe for pivots near the ends of the range. OpenBLAS's
// getrf and triangular solves, and LAPACK's gbtrf, multiply by a pivot's reciprocal. For a
// subnormal pivot that is Infinity, and they return NaN with an info of 0.
#pragma once

#include "base/types.h"

namespace householder::drivers {

// The arguments are LAPACK's, already checked. Each returns `info`. Unless a pivot is extreme, the
// results are those of the library's own routine.

template <typename T>
LapackInt getrf(LapackInt m, LapackInt n, T* a, LapackInt lda, LapackInt* ipiv);

template <typename T>
LapackInt getrs(char trans, LapackInt n, LapackInt nrhs, const T* a, LapackInt lda,
                const LapackInt* ipiv, T* b, LapackInt ldb);

template <typename T>
LapackInt gesv(LapackInt n, LapackInt nrhs, T* a, LapackInt lda, LapackInt* ipiv, T* b,
               LapackInt ldb);

template <typename T>
LapackInt trtrs(char uplo, char trans, char diag, LapackInt n, LapackInt nrhs, const T* a,
                LapackInt lda, T* b, LapackInt ldb);

template <typename T>
LapackInt gbsv(LapackInt n, LapackInt kl, LapackInt ku, LapackInt nrhs, T* ab, LapackInt ldab,
               LapackInt* ipiv, T* b, LapackInt ldb);

}  // namespace householder::drivers
