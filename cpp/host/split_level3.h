// The matrix-matrix routines of BLAS. Large calls are cut over our threads, and OpenBLAS runs each
// piece through `serial`. Letters are capitals.
#pragma once

#include "base/lapack.h"
#include "base/scalar.h"
#include "host/cblas.h"
#include "host/cuts.h"

namespace householder::host {

using namespace cblas;
using fortran::pick;

// Row i of op(A).
template <typename T>
const T* rowOf(char trans, const T* a, Int lda, Int i) {
  return a + (trans == 'N' ? i : i * lda);
}

template <typename T>
void gemm(char transA, char transB, N m, N n, N k, T alpha, const T* a, N lda, const T* b, N ldb,
          T beta, T* c, N ldc) {
  const auto serial = pick<T>(cblas_sgemm, cblas_dgemm, cblas_cgemm, cblas_zgemm);
  const Int threads = threadsForProduct<T>(m, n, k);
  if (threads == 1) {
    return serial(kColumnMajor, op(transA), op(transB), m, n, k, alpha, a, lda, b, ldb, beta, c,
                  ldc);
  }
  // Of the grids with a tile for each thread, that with the squarest tiles packs least.
  Int down = 1;
  for (Int rows = 2; rows <= threads; ++rows) {
    const auto edges = [&](Int count) { return m / count + n * count / threads; };
    if (threads % rows == 0 && edges(rows) < edges(down)) down = rows;
  }
  const Int across = piecesFor(n, threads / down);
  down = piecesFor(m, down);
  forEachPiece(down * across, [&](Int tile) {
    const Int top = evenCut(m, down, tile % down);
    const Int left = evenCut(n, across, tile / down);
    serial(kColumnMajor, op(transA), op(transB),
           static_cast<N>(evenCut(m, down, tile % down + 1) - top),
           static_cast<N>(evenCut(n, across, tile / down + 1) - left), k, alpha,
           rowOf(transA, a, lda, top), lda, b + (transB == 'N' ? left * ldb : left), ldb, beta,
           c + top + left * ldc, ldc);
  });
}

// For a product with a square matrix on one side: runs `body(rows, cols, top, left)` over blocks of
// the m×n other matrix that do not depend on each other.
template <typename T, typename Body>
void alongFreeSide(char side, N m, N n, Int depth, const Body& body) {
  const Int threads = threadsForProduct<T>(m, n, depth);
  if (side == 'L') return inSlices(n, threads, [&](Int left, N cols) { body(m, cols, 0, left); });
  inSlices(m, threads, [&](Int top, N rows) { body(rows, n, top, 0); });
}

// Also hemm.
template <typename T>
void symm(Symm<T>* serial, char side, char uplo, N m, N n, T alpha, const T* a, N lda, const T* b,
          N ldb, T beta, T* c, N ldc) {
  alongFreeSide<T>(side, m, n, side == 'L' ? m : n, [&](N rows, N cols, Int top, Int left) {
    serial(kColumnMajor, place(side), triangle(uplo), rows, cols, alpha, a, lda,
           b + top + left * ldb, ldb, beta, c + top + left * ldc, ldc);
  });
}

// Also trsm.
template <typename T>
void trmm(Trmm<T>* serial, char side, char uplo, char trans, char diag, N m, N n, T alpha,
          const T* a, N lda, T* b, N ldb) {
  alongFreeSide<T>(side, m, n, (side == 'L' ? m : n) / 2, [&](N rows, N cols, Int top, Int left) {
    serial(kColumnMajor, place(side), triangle(uplo), op(trans), diagonal(diag), rows, cols, alpha,
           a, lda, b + top + left * ldb, ldb);
  });
}

// The update of one triangle of C, of order n, by products of depth k.
template <typename T, typename S>
struct RankUpdate {
  char uplo;
  char trans;
  N n;
  N k;
  T* c;
  N ldc;

  static constexpr bool kIsHermitian = !std::is_same_v<T, S>;

  template <typename Body>
  void forEachTrapezoid(Int depth, const Body& body) const {
    const Int pieces = piecesFor(n, threadsForProduct<T>(n, n, depth));
    if (pieces == 1) return body(Trapezoid{0, n, 0, 0});
    forEachPiece(pieces, [&](Int i) { body(trapezoidOf(uplo, n, pieces, i)); });
  }

  T* diagonalOf(const Trapezoid& part) const { return c + part.left + part.left * ldc; }

  // C ← alpha op(A) op(B)ᵀ + beta C, or op(B)ᴴ, beside the diagonal.
  void addBeside(const Trapezoid& part, T alpha, const T* a, N lda, const T* b, N ldb,
                 T beta) const {
    if (part.height == 0 || part.width == 0) return;
    const char flipped = kIsHermitian ? 'C' : 'T';
    gemm<T>(trans == 'N' ? 'N' : flipped, trans == 'N' ? flipped : 'N', part.height, part.width, k,
            alpha, rowOf(trans, a, lda, part.top), lda, rowOf(trans, b, ldb, part.left), ldb, beta,
            c + part.top + part.left * ldc, ldc);
  }
};

// Also herk, for which S is real.
template <typename T, typename S>
void syrk(Syrk<T, S>* serial, char uplo, char trans, N n, N k, S alpha, const T* a, N lda, S beta,
          T* c, N ldc) {
  const RankUpdate<T, S> update{uplo, trans, n, k, c, ldc};
  update.forEachTrapezoid(alpha == S{} ? 0 : k / 2, [&](const Trapezoid& part) {
    serial(kColumnMajor, triangle(uplo), op(trans), part.width, k, alpha,
           rowOf(trans, a, lda, part.left), lda, beta, update.diagonalOf(part), ldc);
    update.addBeside(part, alpha, a, lda, a, lda, beta);
  });
}

// Also her2k, for which S is real.
template <typename T, typename S>
void syr2k(Syr2k<T, S>* serial, char uplo, char trans, N n, N k, T alpha, const T* a, N lda,
           const T* b, N ldb, S beta, T* c, N ldc) {
  const RankUpdate<T, S> update{uplo, trans, n, k, c, ldc};
  update.forEachTrapezoid(alpha == T{} ? 0 : k, [&](const Trapezoid& part) {
    serial(kColumnMajor, triangle(uplo), op(trans), part.width, k, alpha,
           rowOf(trans, a, lda, part.left), lda, rowOf(trans, b, ldb, part.left), ldb, beta,
           update.diagonalOf(part), ldc);
    update.addBeside(part, alpha, a, lda, b, ldb, beta);
    update.addBeside(part, update.kIsHermitian ? conjugate(alpha) : alpha, b, ldb, a, lda, 1);
  });
}

}  // namespace householder::host
