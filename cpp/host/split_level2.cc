// Takes the place of the matrix-vector routines that LAPACK spends time in, and of axpy. Large
// calls are cut over our threads, and OpenBLAS runs each piece serially.
#ifdef HOUSEHOLDER_OPENBLAS

#include "base/lapack.h"
#include "host/cblas.h"
#include "host/cuts.h"
#include "host/replacement.h"
#include "runtime/workspace.h"

namespace householder::host {
namespace {

using namespace cblas;
using fortran::C;
using fortran::I;
using fortran::Length;
using fortran::pick;

// Elements `first` to `first + count` of a vector. With a negative increment, a vector's address is
// that of its last element.
template <typename T>
T* partOf(T* x, Int length, Int increment, Int first, Int count) {
  return x + (increment < 0 ? first + count - length : first) * increment;
}

template <typename T>
void axpy(Axpy<T>* serial, N n, T alpha, const T* x, N incx, T* y, N incy) {
  inSlices(n, incy == 0 ? 1 : threadsForPass<T>(n, 1), [&](Int first, N count) {
    serial(count, alpha, partOf(x, n, incx, first, count), incx, partOf(y, n, incy, first, count),
           incy);
  });
}

template <typename T>
void gemv(Gemv<T>* serial, char trans, N m, N n, T alpha, const T* a, N lda, const T* x, N incx,
          T beta, T* y, N incy) {
  const bool isPlain = trans == 'N';
  const N length = isPlain ? m : n;
  inSlices(length, threadsForPass<T>(m, n), [&](Int first, N count) {
    const auto multiply = [&](T* to) {
      serial(kColumnMajor, op(trans), isPlain ? count : m, isPlain ? n : count, alpha,
             a + (isPlain ? first : first * lda), lda, x, incx, beta, to, incy);
    };
    T* part = partOf(y, length, incy, first, count);
    if (count == length || !isPlain || incy != 1) return multiply(part);
    // The kernel adds to y for every few columns, and two pieces may share a cache line of it.
    const Workspace<T> sum(count);
    std::copy_n(part, count, sum.data());
    multiply(sum.data());
    std::copy_n(sum.data(), count, part);
  });
}

// OpenBLAS copies a strided x into a buffer of fixed size without looking at its length, so a long
// one goes in parts, even on one thread.
template <typename T>
void ger(Ger<T>* serial, N m, N n, T alpha, const T* x, N incx, const T* y, N incy, T* a, N lda) {
  constexpr Int kMostStridedRows = Int{1} << 19;
  const Int step = incx == 1 ? m : kMostStridedRows;
  inSlices(n, threadsForPass<T>(m, n), [&](Int left, N cols) {
    for (Int top = 0; top < m; top += step) {
      const auto rows = static_cast<N>(std::min(step, m - top));
      serial(kColumnMajor, rows, cols, alpha, partOf(x, m, incx, top, rows), incx,
             partOf(y, n, incy, left, cols), incy, a + top + left * lda, lda);
    }
  });
}

// Each piece sums its columns' part of the product apart, and reads them from memory once.
template <typename T>
void hemv(Hemv<T>* serial, char uplo, N n, T alpha, const T* a, N lda, const T* x, N incx, T beta,
          T* y, N incy) {
  const Int pieces = incx == 1 && incy == 1 && alpha != T{} ? threadsForPass<T>(n, n) : 1;
  if (pieces == 1)
    return serial(kColumnMajor, triangle(uplo), n, alpha, a, lda, x, incx, beta, y, incy);

  const auto multiply = pick<T>(cblas_sgemv, cblas_dgemv, cblas_cgemv, cblas_zgemv);
  const Scratch<T> sums(n, pieces);
  forEachPiece(pieces, [&](Int i) {
    constexpr Int kColumnsInCache = 16;
    const auto [left, width, top, height] = trapezoidOf(uplo, n, pieces, i);
    const T one = 1;
    T* sum = sums.column(i);
    std::fill_n(sum, n, T{});
    serial(kColumnMajor, triangle(uplo), width, alpha, a + left + left * lda, lda, x + left, 1, one,
           sum + left, 1);
    for (Int j = left; height > 0 && j < left + width; j += kColumnsInCache) {
      const auto cols = static_cast<N>(std::min(kColumnsInCache, left + width - j));
      const T* part = a + top + j * lda;
      multiply(kColumnMajor, op('N'), height, cols, alpha, part, lda, x + j, 1, one, sum + top, 1);
      multiply(kColumnMajor, op('C'), height, cols, alpha, part, lda, x + top, 1, one, sum + j, 1);
    }
  });
  for (Int row = 0; row < n; ++row) y[row] = beta == T{} ? T{} : beta * y[row];
  for (Int i = 0; i < pieces; ++i) {
    for (Int row = 0; row < n; ++row) y[row] += sums.column(i)[row];
  }
}

}  // namespace

// NOLINTBEGIN(bugprone-macro-parentheses): T is a type.
#define HOUSEHOLDER_GER(name, T)                                                                 \
  HOUSEHOLDER_REPLACEMENT void name##_(I m, I n, const T& alpha, const T* x, I incx, const T* y, \
                                       I incy, T* a, I lda) {                                    \
    ger<T>(cblas_##name, m, n, alpha, x, incx, y, incy, a, lda);                                 \
  }

#define HOUSEHOLDER_LEVEL2(p, T, hermitian)                                                        \
  HOUSEHOLDER_REPLACEMENT void p##axpy_(I n, const T& alpha, const T* x, I incx, T* y, I incy) {   \
    axpy<T>(cblas_##p##axpy, n, alpha, x, incx, y, incy);                                          \
  }                                                                                                \
  HOUSEHOLDER_REPLACEMENT void p##gemv_(C trans, I m, I n, const T& alpha, const T* a, I lda,      \
                                        const T* x, I incx, const T& beta, T* y, I incy, Length) { \
    gemv<T>(cblas_##p##gemv, capital(trans), m, n, alpha, a, lda, x, incx, beta, y, incy);         \
  }                                                                                                \
  HOUSEHOLDER_REPLACEMENT void hermitian##_(C uplo, I n, const T& alpha, const T* a, I lda,        \
                                            const T* x, I incx, const T& beta, T* y, I incy) {     \
    hemv<T>(cblas_##hermitian, capital(uplo), n, alpha, a, lda, x, incx, beta, y, incy);           \
  }
// NOLINTEND(bugprone-macro-parentheses)

HOUSEHOLDER_LEVEL2(s, float, ssymv)
HOUSEHOLDER_LEVEL2(d, double, dsymv)
HOUSEHOLDER_LEVEL2(c, Complex64, chemv)
HOUSEHOLDER_LEVEL2(z, Complex128, zhemv)
HOUSEHOLDER_GER(sger, float)
HOUSEHOLDER_GER(dger, double)
HOUSEHOLDER_GER(cgerc, Complex64)
HOUSEHOLDER_GER(cgeru, Complex64)
HOUSEHOLDER_GER(zgerc, Complex128)
HOUSEHOLDER_GER(zgeru, Complex128)

}  // namespace householder::host

#endif
