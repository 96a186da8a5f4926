// The BLAS and LAPACK routines that our kernels call, on column-major matrices.
#pragma once

#include <algorithm>

#include "base/lapack.h"
#include "base/matrix.h"
#include "base/scalar.h"
#include "kernels/product/tiles.h"

namespace householder {

// The letter for the conjugate transpose.
template <typename T>
constexpr char kAdjoint = kIsComplex<T> ? 'C' : 'T';

// Takes no part in deducing T, so that a Dense converts to it.
template <typename T>
using StridedOf = std::common_type_t<Strided<T>>;

// C ← alpha op(A) op(B) + beta C. C is not read when beta is 0.
template <typename T>
void gemm(char transA, char transB, double alpha, const Strided<T>& a, const StridedOf<T>& b,
          double beta, const StridedOf<T>& c) {
  using namespace fortran;
  const Int depth = transA == 'N' ? a.cols : a.rows;
  if (c.size() == 0 || (depth == 0 && beta == 1)) return;
  const T scale = static_cast<Lane<T>>(alpha);
  const T keep = static_cast<Lane<T>>(beta);
  if (c.cols == 1 && transB == 'N') {
    // gemv multiplies by beta, and some kernels' 0 × NaN is NaN.
    if (beta == 0) std::fill_n(c.data, c.rows, T{});
    return pick<T>(sgemv_, dgemv_, cgemv_, zgemv_)(transA, narrow(a.rows), narrow(a.cols), scale,
                                                   a.data, narrow(a.colStride), b.data, 1,
                                                   beta == 0 ? T{1} : keep, c.data, 1, 1);
  }
  if constexpr (!kIsComplex<T>) {
    const Strided<T> left = transA == 'N' ? a : a.transposed();
    const Strided<T> right = transB == 'N' ? b : b.transposed();
    if (depth > 0 && multiplyByTiles(scale, left, right, keep, c)) return;
  }
  pick<T>(sgemm_, dgemm_, cgemm_, zgemm_)(
      transA, transB, narrow(c.rows), narrow(c.cols), narrow(depth), scale, a.data,
      narrow(a.colStride), b.data, narrow(b.colStride), keep, c.data, narrow(c.colStride), 1, 1);
}

// Finds the reflector that zeroes all of x but its first element, stores it there and returns tau.
template <typename T>
T larfg(T* x, Int length) {
  using namespace fortran;
  T tau{};
  pick<T>(slarfg_, dlarfg_, clarfg_, zlarfg_)(narrow(length), x[0], x + 1, 1, tau);
  return tau;
}

}  // namespace householder
