// Puts the routines of split_level3.h in the place of OpenBLAS's.
#ifdef HOUSEHOLDER_OPENBLAS

#include "host/split_level3.h"

#include "host/own_level3.h"
#include "host/replacement.h"
#include "runtime/own_products.h"

namespace householder::host {

using fortran::C;
using fortran::I;
using fortran::Length;

namespace {

// An operand as it is stored, given its shape after `trans`.
template <typename T>
Dense<T> stored(char trans, const T* a, Int rows, Int cols, Int lda) {
  if (trans != 'N') std::swap(rows, cols);
  return {const_cast<T*>(a), rows, cols, lda};
}

// These three offer a call to our own kernels first.
template <typename T>
void anyGemm(char transA, char transB, N m, N n, N k, T alpha, const T* a, N lda, const T* b, N ldb,
             T beta, T* c, N ldc) {
  const auto own = usesOwnProducts ? ownLevel3<T>.gemm : nullptr;
  if (own != nullptr && own(transA, transB, alpha, stored(transA, a, m, k, lda),
                            stored(transB, b, k, n, ldb), beta, {c, m, n, ldc})) {
    return;
  }
  gemm<T>(transA, transB, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc);
}

template <typename T, typename S>
void anySyrk(Syrk<T, S>* serial, char uplo, char trans, N n, N k, S alpha, const T* a, N lda,
             S beta, T* c, N ldc) {
  const auto own = usesOwnProducts ? ownLevel3<T>.syrk : nullptr;
  if (own != nullptr && own(!std::is_same_v<T, S>, uplo, trans, alpha, stored(trans, a, n, k, lda),
                            beta, {c, n, n, ldc})) {
    return;
  }
  syrk<T, S>(serial, uplo, trans, n, k, alpha, a, lda, beta, c, ldc);
}

template <typename T>
void anyTrsm(Trmm<T>* serial, char side, char uplo, char trans, char diag, N m, N n, T alpha,
             const T* a, N lda, T* b, N ldb) {
  const auto own = usesOwnProducts ? ownLevel3<T>.trsm : nullptr;
  const Int order = side == 'L' ? m : n;
  if (own != nullptr &&
      own(side, uplo, trans, diag, alpha, stored('N', a, order, order, lda), {b, m, n, ldb})) {
    return;
  }
  trmm<T>(serial, side, uplo, trans, diag, m, n, alpha, a, lda, b, ldb);
}

}  // namespace

// NOLINTBEGIN(bugprone-macro-parentheses): T and S are types.
#define HOUSEHOLDER_TRIANGULAR(name, T, routine)                                                  \
  HOUSEHOLDER_REPLACEMENT void name##_(C side, C uplo, C trans, C diag, I m, I n, const T& alpha, \
                                       const T* a, I lda, T* b, I ldb) {                          \
    routine<T>(cblas_##name, capital(side), capital(uplo), capital(trans), capital(diag), m, n,   \
               alpha, a, lda, b, ldb);                                                            \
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
    anySyrk<T, S>(cblas_##kind##rk, capital(uplo), capital(trans), n, k, alpha, a, lda, beta, c,  \
                  ldc);                                                                           \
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
    anyGemm<T>(capital(transA), capital(transB), m, n, k, alpha, a, lda, b, ldb, beta, c, ldc);    \
  }                                                                                                \
  HOUSEHOLDER_TRIANGULAR(p##trmm, T, trmm)                                                         \
  HOUSEHOLDER_TRIANGULAR(p##trsm, T, anyTrsm)                                                      \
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
