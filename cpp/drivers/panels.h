// QR and LQ by panels, in LAPACK's formats and from its building blocks. Its own drivers misreport
// their workspace, refuse valid shapes, and take the wrong path when C is broader than Q.
#pragma once

#include "base/types.h"

namespace householder::drivers {

// The arguments are LAPACK's, already checked. Each returns `info`.

template <typename T>
LapackInt lamtsqr(char side, char trans, LapackInt m, LapackInt n, LapackInt k, LapackInt mb,
                  LapackInt nb, const T* a, LapackInt lda, const T* t, LapackInt ldt, T* c,
                  LapackInt ldc);

template <typename T>
LapackInt laswlq(LapackInt m, LapackInt n, LapackInt mb, LapackInt nb, T* a, LapackInt lda, T* t,
                 LapackInt ldt);

template <typename T>
LapackInt lamswlq(char side, char trans, LapackInt m, LapackInt n, LapackInt k, LapackInt mb,
                  LapackInt nb, const T* a, LapackInt lda, const T* t, LapackInt ldt, T* c,
                  LapackInt ldc);

// The length of the T that geqr makes for an m×n matrix, and gelq for an n×m one.
Int opaqueLength(Int m, Int n);

template <typename T>
LapackInt geqr(LapackInt m, LapackInt n, T* a, LapackInt lda, T* t);

template <typename T>
LapackInt gelq(LapackInt m, LapackInt n, T* a, LapackInt lda, T* t);

// These two check the header of T, and its length against that.
template <typename T>
LapackInt gemqr(char side, char trans, LapackInt m, LapackInt n, LapackInt k, const T* a,
                LapackInt lda, const T* t, LapackInt tsize, T* c, LapackInt ldc);

template <typename T>
LapackInt gemlq(char side, char trans, LapackInt m, LapackInt n, LapackInt k, const T* a,
                LapackInt lda, const T* t, LapackInt tsize, T* c, LapackInt ldc);

}  // namespace householder::drivers
