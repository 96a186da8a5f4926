// Most of LAPACK gets its threads from the BLAS calls that it makes. OpenBLAS has rewritten a few
// routines to call its kernels directly, so these take their place. They follow LAPACK's blocked
// algorithms, and leave small matrices, the panels and all work on one thread to `serial`.
#if defined(HOUSEHOLDER_OPENBLAS) && defined(__ELF__)

#include <dlfcn.h>

#include <atomic>

#include "host/replacement.h"
#include "host/split_level3.h"
#include "runtime/pipeline.h"

namespace householder::host {

using fortran::C;
using fortran::Getrf;
using fortran::Getrs;
using fortran::I;
using fortran::Length;
using fortran::narrow;
using fortran::Trtrs;

template <typename T>
using Laswp = void(I n, T* a, I lda, I first, I last, const N* pivots, I increment);

extern "C" {
Laswp<float> slaswp_;
Laswp<double> dlaswp_;
Laswp<Complex64> claswp_;
Laswp<Complex128> zlaswp_;
}

namespace {

// Also lauum.
template <typename T>
using Potrf = void(C uplo, I n, T* a, I lda, N& info);
template <typename T>
using Trtri = void(C uplo, C diag, I n, T* a, I lda, N& info);

template <typename T>
constexpr auto* kTrsm = pick<T>(cblas_strsm, cblas_dtrsm, cblas_ctrsm, cblas_ztrsm);
template <typename T>
constexpr auto* kTrmm = pick<T>(cblas_strmm, cblas_dtrmm, cblas_ctrmm, cblas_ztrmm);
template <typename T>
constexpr auto* kHerk = pick<T>(cblas_ssyrk, cblas_dsyrk, cblas_cherk, cblas_zherk);

bool isWorthSplitting(Int order) {
  return order >= tuning::kLeastSplitOrder && usableThreads() > 1;
}

// Wide panels make gemm efficient, and narrow ones keep the threads from waiting for them.
Int panelWidthFor(Int order) {
  return std::clamp<Int>(order / 12 / kCutStep, 1, 24) * kCutStep + kCutStep;
}

template <typename T>
bool hasZeroOnDiagonal(char diag, Int n, const T* a, Int lda) {
  for (Int i = 0; diag == 'N' && i < n; ++i) {
    if (a[i + i * lda] == T{}) return true;
  }
  return false;
}

template <typename T>
void getrf(Getrf<T>* serial, N m, N n, T* a, N lda, N* pivots, N& info) {
  const Int depth = std::min(m, n);
  if (!isWorthSplitting(depth)) return serial(m, n, a, lda, pivots, info);
  const auto at = [&](Int i, Int j) { return a + i + j * lda; };
  const auto swapRows = [&](Int begin, Int end, Int left, Int right) {
    pick<T>(slaswp_, dlaswp_, claswp_, zlaswp_)(narrow(right - left), at(0, left), lda,
                                                narrow(begin + 1), narrow(end), pivots, 1);
  };
  const auto factor = [&](Int begin, Int end) {
    N zeroPivot = 0;
    serial(narrow(m - begin), narrow(end - begin), at(begin, begin), lda, pivots + begin,
           zeroPivot);
    for (Int i = begin; i < end; ++i) pivots[i] += narrow(begin);
    if (info == 0 && zeroPivot > 0) info = narrow(begin + zeroPivot);
  };
  const auto update = [&](Int begin, Int end, Int left, Int right) {
    const N width = narrow(end - begin);
    const N cols = narrow(right - left);
    swapRows(begin, end, left, right);
    trmm<T>(kTrsm<T>, 'L', 'L', 'N', 'U', width, cols, 1, at(begin, begin), lda, at(begin, left),
            lda);
    gemm<T>('N', 'N', narrow(m - end), cols, width, -1, at(end, begin), lda, at(begin, left), lda,
            1, at(end, left), lda);
  };
  const Int width = panelWidthFor(depth);
  info = 0;
  runPipeline(depth, n, width, factor, update);
  parallelFor(ceilDiv(depth, width) - 1,
              [&](Int i) { swapRows((i + 1) * width, depth, i * width, (i + 1) * width); });
}

template <typename T>
void getrs(Getrs<T>* serial, char trans, N n, N nrhs, const T* a, N lda, const N* pivots, T* b,
           N ldb, N& info) {
  inSlices(nrhs, threadsForProduct<T>(n, nrhs, n), [&](Int left, N cols) {
    N ignored = 0;
    serial(trans, n, cols, a, lda, pivots, b + left * ldb, ldb, left == 0 ? info : ignored, 1);
  });
}

template <typename T>
void potrf(Potrf<T>* serial, char uplo, N n, T* a, N lda, N& info) {
  if (!isWorthSplitting(n)) return serial(uplo, n, a, lda, info);
  const bool isLower = uplo == 'L';
  // Indices are those of the lower triangle, whose mirror image the upper is.
  const auto at = [&](Int i, Int j) { return isLower ? a + i + j * lda : a + j + i * lda; };
  std::atomic<N> failedAt{0};
  const auto factor = [&](Int begin, Int end) {
    if (failedAt != 0) return;
    const N width = narrow(end - begin);
    const N rest = narrow(n - end);
    N minor = 0;
    serial(uplo, width, at(begin, begin), lda, minor);
    if (minor != 0) failedAt = narrow(begin + minor);
    if (minor != 0 || rest == 0) return;
    trmm<T>(kTrsm<T>, isLower ? 'R' : 'L', uplo, 'C', 'N', isLower ? rest : width,
            isLower ? width : rest, 1, at(begin, begin), lda, at(end, begin), lda);
  };
  const auto update = [&](Int begin, Int end, Int left, Int right) {
    if (failedAt != 0) return;
    const N depth = narrow(end - begin);
    const N cols = narrow(right - left);
    const N rest = narrow(n - right);
    const T* beside = at(left, begin);
    syrk<T, Lane<T>>(kHerk<T>, uplo, isLower ? 'N' : 'C', cols, depth, -1, beside, lda, 1,
                     at(left, left), lda);
    if (rest == 0) return;
    const T* below = at(right, begin);
    if (isLower)
      return gemm<T>('N', 'C', rest, cols, depth, -1, below, lda, beside, lda, 1, at(right, left),
                     lda);
    gemm<T>('C', 'N', cols, rest, depth, -1, beside, lda, below, lda, 1, at(right, left), lda);
  };
  runPipeline(n, n, panelWidthFor(n), factor, update);
  info = failedAt;
}

template <typename T>
void trtrs(Trtrs<T>* serial, char uplo, char trans, char diag, N n, N nrhs, const T* a, N lda, T* b,
           N ldb, N& info) {
  inSlices(nrhs, threadsForProduct<T>(n, nrhs, n / 2), [&](Int left, N cols) {
    N ignored = 0;
    serial(uplo, trans, diag, n, cols, a, lda, b + left * ldb, ldb, left == 0 ? info : ignored, 1,
           1, 1);
  });
}

// A triangular matrix as two on its diagonal, and the rows×cols corner between them.
template <typename T>
struct Halves {
  Halves(char uplo, N n, T* a, Int lda)
      : firstOrder(narrow(evenCut(n, 2, 1))),
        secondOrder(n - firstOrder),
        rows(uplo == 'L' ? secondOrder : firstOrder),
        cols(n - rows),
        second(a + firstOrder + firstOrder * lda),
        corner(a + (uplo == 'L' ? firstOrder : firstOrder * lda)) {}

  N firstOrder, secondOrder, rows, cols;
  T* second;
  T* corner;
};

template <typename T>
void trtri(Trtri<T>* serial, char uplo, char diag, N n, T* a, N lda, N& info) {
  if (!isWorthSplitting(n) || hasZeroOnDiagonal(diag, n, a, lda)) {
    return serial(uplo, diag, n, a, lda, info);
  }
  const Halves<T> h(uplo, n, a, lda);
  const bool isLower = uplo == 'L';
  trmm<T>(kTrsm<T>, isLower ? 'R' : 'L', uplo, 'N', diag, h.rows, h.cols, -1, a, lda, h.corner,
          lda);
  trmm<T>(kTrsm<T>, isLower ? 'L' : 'R', uplo, 'N', diag, h.rows, h.cols, 1, h.second, lda,
          h.corner, lda);
  trtri(serial, uplo, diag, h.firstOrder, a, lda, info);
  trtri(serial, uplo, diag, h.secondOrder, h.second, lda, info);
}

template <typename T>
void lauum(Potrf<T>* serial, char uplo, N n, T* a, N lda, N& info) {
  if (!isWorthSplitting(n)) return serial(uplo, n, a, lda, info);
  const Halves<T> h(uplo, n, a, lda);
  const bool isLower = uplo == 'L';
  lauum(serial, uplo, h.firstOrder, a, lda, info);
  syrk<T, Lane<T>>(kHerk<T>, uplo, isLower ? 'C' : 'N', h.firstOrder, h.secondOrder, 1, h.corner,
                   lda, 1, a, lda);
  trmm<T>(kTrmm<T>, isLower ? 'L' : 'R', uplo, 'C', 'N', h.rows, h.cols, 1, h.second, lda, h.corner,
          lda);
  lauum(serial, uplo, h.secondOrder, h.second, lda, info);
}

}  // namespace

// NOLINTBEGIN(bugprone-macro-parentheses,bugprone-reserved-identifier)
#define HOUSEHOLDER_LAPACK(p, T)                                                                   \
  HOUSEHOLDER_SERIAL(Getrf<T>, p##getrf)                                                           \
  HOUSEHOLDER_SERIAL(Getrs<T>, p##getrs)                                                           \
  HOUSEHOLDER_SERIAL(Potrf<T>, p##potrf)                                                           \
  HOUSEHOLDER_SERIAL(Trtrs<T>, p##trtrs)                                                           \
  HOUSEHOLDER_SERIAL(Trtri<T>, p##trtri)                                                           \
  HOUSEHOLDER_SERIAL(Potrf<T>, p##lauum)                                                           \
  HOUSEHOLDER_REPLACEMENT void HOUSEHOLDER_OURS(p##getrf)(I m, I n, T * a, I lda, N * pivots,      \
                                                          N & info) {                              \
    getrf<T>(p##getrfSerial, m, n, a, lda, pivots, info);                                          \
  }                                                                                                \
  HOUSEHOLDER_REPLACEMENT void HOUSEHOLDER_OURS(p##getrs)(                                         \
      C trans, I n, I nrhs, const T* a, I lda, const N* pivots, T* b, I ldb, N& info, Length) {    \
    getrs<T>(p##getrsSerial, trans, n, nrhs, a, lda, pivots, b, ldb, info);                        \
  }                                                                                                \
  HOUSEHOLDER_REPLACEMENT void HOUSEHOLDER_OURS(p##potrf)(C uplo, I n, T * a, I lda, N & info,     \
                                                          Length) {                                \
    potrf<T>(p##potrfSerial, capital(uplo), n, a, lda, info);                                      \
  }                                                                                                \
  HOUSEHOLDER_REPLACEMENT void HOUSEHOLDER_OURS(p##trtrs)(C uplo, C trans, C diag, I n, I nrhs,    \
                                                          const T* a, I lda, T* b, I ldb, N& info, \
                                                          Length, Length, Length) {                \
    trtrs<T>(p##trtrsSerial, uplo, trans, diag, n, nrhs, a, lda, b, ldb, info);                    \
  }                                                                                                \
  HOUSEHOLDER_REPLACEMENT void HOUSEHOLDER_OURS(p##trtri)(C uplo, C diag, I n, T * a, I lda,       \
                                                          N & info) {                              \
    trtri<T>(p##trtriSerial, capital(uplo), capital(diag), n, a, lda, info);                       \
  }                                                                                                \
  HOUSEHOLDER_REPLACEMENT void HOUSEHOLDER_OURS(p##lauum)(C uplo, I n, T * a, I lda, N & info) {   \
    lauum<T>(p##lauumSerial, capital(uplo), n, a, lda, info);                                      \
  }
// NOLINTEND(bugprone-macro-parentheses,bugprone-reserved-identifier)

HOUSEHOLDER_LAPACK(s, float)
HOUSEHOLDER_LAPACK(d, double)
HOUSEHOLDER_LAPACK(c, Complex64)
HOUSEHOLDER_LAPACK(z, Complex128)

}  // namespace householder::host

#endif
