// The LAPACK drivers that a batch loops over, on column-major matrices with elements. Each finds
// its own workspace, and those that can fail return whether they succeeded.
#pragma once

#include "base/lapack.h"
#include "runtime/workspace.h"

namespace householder::batch::drivers {

using namespace fortran;

// Work of this many columns lets a routine use its blocked form.
constexpr Int kBlock = 32;

template <typename T>
LapackInt leading(const Strided<T>& a) {
  return narrow(std::max<Int>(a.colStride, 1));
}

// X ← op(A) op(B)
template <typename T>
void multiply(char transA, char transB, const Strided<T>& a, const Strided<T>& b,
              const Strided<T>& x) {
  pick<T>(sgemm_, dgemm_, cgemm_, zgemm_)(
      transA, transB, narrow(x.rows), narrow(x.cols), narrow(transA == 'N' ? a.cols : a.rows), T{1},
      a.data, leading(a), b.data, leading(b), T{}, x.data, leading(x), 1, 1);
}

template <typename T>
void factorLu(const Strided<T>& a, LapackInt* pivots) {
  LapackInt info = 0;
  pick<T>(sgetrf_, dgetrf_, cgetrf_, zgetrf_)(narrow(a.rows), narrow(a.rows), a.data, leading(a),
                                              pivots, info);
}

template <typename T>
bool factorCholesky(const Strided<T>& a) {
  LapackInt info = 0;
  pick<T>(spotrf_, dpotrf_, cpotrf_, zpotrf_)('L', narrow(a.rows), a.data, leading(a), info, 1);
  return info == 0;
}

// X ← A⁻¹ X, from the factors of LU, or without pivots those of Cholesky.
template <typename T>
void solve(const Strided<T>& a, const LapackInt* pivots, const Strided<T>& x) {
  const LapackInt n = narrow(a.rows);
  LapackInt info = 0;
  if (pivots == nullptr) {
    return pick<T>(spotrs_, dpotrs_, cpotrs_, zpotrs_)('L', n, narrow(x.cols), a.data, leading(a),
                                                       x.data, leading(x), info, 1);
  }
  pick<T>(sgetrs_, dgetrs_, cgetrs_, zgetrs_)('N', n, narrow(x.cols), a.data, leading(a), pivots,
                                              x.data, leading(x), info, 1);
}

template <typename T>
double reciprocalCondition(const Strided<T>& factors, bool isCholesky, double norm) {
  const Int n = factors.rows;
  const Workspace<T> work(4 * n);
  const Workspace<std::conditional_t<kIsComplex<T>, Lane<T>, LapackInt>> more(2 * n);
  Lane<T> rcond = 0;
  LapackInt info = 0;
  const auto routine = isCholesky ? pick<T>(spocon_, dpocon_, cpocon_, zpocon_)
                                  : pick<T>(sgecon_, dgecon_, cgecon_, zgecon_);
  routine(isCholesky ? 'L' : '1', narrow(n), factors.data, leading(factors),
          static_cast<Lane<T>>(norm), rcond, work.data(), more.data(), info, 1);
  return rcond;
}

// Factors the first `cols` columns of A, copies out R, and overwrites the first `basis` with Q.
template <typename T>
void factorQr(const Strided<T>& a, Int cols, Int basis, const Strided<T>& r) {
  const LapackInt m = narrow(a.rows);
  const Int depth = std::min(a.rows, cols);
  const LapackInt length = narrow(kBlock * a.cols);
  const Workspace<T> work(length + depth);
  T* const taus = work.data() + length;
  LapackInt info = 0;
  pick<T>(sgeqrf_, dgeqrf_, cgeqrf_, zgeqrf_)(m, narrow(cols), a.data, leading(a), taus,
                                              work.data(), length, info);
  for (Int j = 0; j < cols; ++j) {
    for (Int i = 0; i < r.rows; ++i) r(i, j) = i <= j ? a(i, j) : T{};
  }
  pick<T>(sorgqr_, dorgqr_, cungqr_, zungqr_)(m, narrow(basis), narrow(depth), a.data, leading(a),
                                              taus, work.data(), length, info);
}

// Reads the lower triangle, and leaves the vectors in A.
template <typename T>
bool symeig(const Strided<T>& a, bool wantsVectors, Lane<T>* values) {
  const LapackInt n = narrow(a.rows);
  const char job = wantsVectors ? 'V' : 'N';
  const LapackInt length = narrow(1 + (6 + kBlock + 2 * a.rows) * a.rows);
  const LapackInt integers = 3 + 5 * n;
  const Workspace<T> work(length);
  const Workspace<LapackInt> iwork(integers);
  const auto routine = pick<T>(ssyevd_, dsyevd_, cheevd_, zheevd_);
  LapackInt info = 0;
  if constexpr (kIsComplex<T>) {
    const Workspace<Lane<T>> rwork(length);
    routine(job, 'L', n, a.data, leading(a), values, work.data(), length, rwork.data(), length,
            iwork.data(), integers, info, 1, 1);
  } else {
    routine(job, 'L', n, a.data, leading(a), values, work.data(), length, iwork.data(), integers,
            info, 1, 1);
  }
  return info == 0;
}

// The shapes of U and Vᴴ say which vectors are wanted.
template <typename T>
bool svd(const Strided<T>& a, const Strided<T>& u, Lane<T>* values, const Strided<T>& vh) {
  const Int k = std::min(a.rows, a.cols);
  const Int longer = std::max(a.rows, a.cols);
  const char job = u.size() == 0 ? 'N' : std::max(u.cols, vh.rows) > k ? 'A' : 'S';
  const LapackInt length = narrow(4 * k * k + 7 * k + 2 * kBlock * k + 3 * longer);
  const Workspace<T> work(length);
  const Workspace<LapackInt> iwork(8 * k);
  const auto routine = pick<T>(sgesdd_, dgesdd_, cgesdd_, zgesdd_);
  LapackInt info = 0;
  if constexpr (kIsComplex<T>) {
    const Workspace<Lane<T>> rwork(k * std::max(5 * k + 7, 2 * longer + 2 * k + 1));
    routine(job, narrow(a.rows), narrow(a.cols), a.data, leading(a), values, u.data, leading(u),
            vh.data, leading(vh), work.data(), length, rwork.data(), iwork.data(), info, 1);
  } else {
    routine(job, narrow(a.rows), narrow(a.cols), a.data, leading(a), values, u.data, leading(u),
            vh.data, leading(vh), work.data(), length, iwork.data(), info, 1);
  }
  return info == 0;
}

}  // namespace householder::batch::drivers
