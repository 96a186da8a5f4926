// Puts the routines of split_level3.h in the place of OpenBLAS's.
#ifdef HOUSEHOLDER_OPENBLAS

#include "host/split_level3.h"

#include "host/replacement.h"

namespace householder::host {

using fortran::C;
using fortran::I;
using fortran::Length;

// NOLINTBEGIN(bugprone-macro-parentheses): T and S are types.
#define HOUSEHOLDER_TRIANGULAR(name, T)                                                           \
  HOUSEHOLDER_REPLACEMENT void name##_(C side, C uplo, C trans, C diag, I m, I n, const T& alpha, \
                                       const T* a, I lda, T* b, I ldb) {                          \
    trmm<T>(cblas_##name, capital(side), capital(uplo), capital(trans), capital(diag), m, n,      \
            alpha, a, lda, b, ldb);                                                               \
  }

// `kind` is a precision's letter, and then sy or he.
#define HOUSEHOLDER_SYMMETRIC(kind, T, S)                                                         \
  HOUSEHOLDER_REPLACEMENT void kind##mm_(C side, C uplo, I m, I n, const T& alpha, const T* a,    \
                                         I lda, const T* b, I ldb, const T& beta, T* c, I ldc) {  \
    symm<T>(cblas_##kind##mm, capital(side), capital(uplo), m, n, alpha, a, lda, b, ldb, beta, c, \
            ldc);                                                                                 \
  }                                                                                               \
  HOUSEHOLDER_REPLACEMENT void kind##rk_(C uplo, C trans, I n, I k, const S& alpha, const T* a,   \
                                         I lda, const S& beta, T* c, I ldc, Length, Length) {     \
    syrk<T, S>(cblas_##kind##rk, capital(uplo), capital(trans), n, k, alpha, a, lda, beta, c,     \
               ldc);                                                                              \
  }                                                                                               \
  HOUSEHOLDER_REPLACEMENT void kind##r2k_(C uplo, C trans, I n, I k, const T& alpha, const T* a,  \
                                          I lda, const T* b, I ldb, const S& beta, T* c, I ldc) { \
    syr2k<T, S>(cblas_##kind##r2k, capital(uplo), capital(trans), n, k, alpha, a, lda, b, ldb,    \
                beta, c, ldc);                                                                    \
  }

#define HOUSEHOLDER_LEVEL3(p, T)                                                                   \
  HOUSEHOLDER_REPLACEMENT void p##gemm_(C transA, C transB, I m, I n, I k, const T& alpha,         \
                                        const T* a, I lda, const T* b, I ldb, const T& beta, T* c, \
                                        I ldc, Length, Length) {                                   \
    gemm<T>(capital(transA), capital(transB), m, n, k, alpha, a, lda, b, ldb, beta, c, ldc);       \
  }                                                                                                \
  HOUSEHOLDER_TRIANGULAR(p##trmm, T)                                                               \
  HOUSEHOLDER_TRIANGULAR(p##trsm, T)                                                               \
  HOUSEHOLDER_SYMMETRIC(p##sy, T, T)
// NOLINTEND(bugprone-macro-parentheses)

HOUSEHOLDER_LEVEL3(s, float)
HOUSEHOLDER_LEVEL3(d, double)
HOUSEHOLDER_LEVEL3(c, Complex64)
HOUSEHOLDER_LEVEL3(z, Complex128)
HOUSEHOLDER_SYMMETRIC(che, Complex64, float)
HOUSEHOLDER_SYMMETRIC(zhe, Complex128, double)

}  // namespace householder::host

#endif
