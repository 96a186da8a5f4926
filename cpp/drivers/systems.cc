#include "drivers/systems.h"

#include <algorithm>
#include <limits>

#include "base/lapack.h"
#include "base/scalar.h"
#include "drivers/instantiate.h"
#include "runtime/workspace.h"

namespace householder::drivers {
namespace {

using namespace fortran;

// Only OpenBLAS's getrf has the fault.
#ifdef HOUSEHOLDER_OPENBLAS
constexpr bool kGetrfNeedsWatching = true;
#else
constexpr bool kGetrfNeedsWatching = false;
#endif

// A larger matrix goes straight to getrf2, rather than double the memory for a second try.
constexpr Int kMostKeptBytes = Int{1} << 28;

// Whether the reciprocal of some element of the diagonal, other than 0, is no normal number.
template <typename T>
bool hasExtremePivot(const T* a, Int count, Int leading) {
  constexpr Lane<T> kLeast = std::numeric_limits<Lane<T>>::min();
  for (Int k = 0; k < count; ++k) {
    const Lane<T> size = abs1(a[k + k * leading]);
    if ((size > 0 && size < 2 * kLeast) || size > 1 / kLeast) return true;
  }
  return false;
}

// x ← op(A)⁻¹ x by division, for a triangle with `band` diagonals beside its main one.
template <typename T>
void substitute(const Dense<const T>& a, char uplo, char trans, char diag, Int band, T* x) {
  const Int n = a.rows;
  const bool isForwards = (uplo == 'L') == (trans == 'N');
  const auto element = [&](Int i, Int j) {
    return trans == 'N' ? a(i, j) : trans == 'T' ? a(j, i) : conjugate(a(j, i));
  };
  for (Int step = 0; step < n; ++step) {
    const Int j = isForwards ? step : n - 1 - step;
    if (diag == 'N') x[j] /= element(j, j);
    const Int begin = isForwards ? j + 1 : std::max<Int>(0, j - band);
    const Int end = isForwards ? std::min(n, j + band + 1) : j;
    for (Int i = begin; i < end; ++i) x[i] -= element(i, j) * x[j];
  }
}

// What gbtf2 does, by division. Element (i, j) of `a` is valid only within the band and its
// fill-in.
template <typename T>
LapackInt factorBand(const Dense<T>& a, Int kl, Int ku, LapackInt* pivots) {
  const Int n = a.rows;
  for (Int j = 0; j < n; ++j) {
    for (Int i = std::max<Int>(0, j - kl - ku); i < j - ku; ++i) a(i, j) = T{};
  }
  LapackInt info = 0;
  for (Int k = 0; k < n; ++k) {
    const Int bottom = std::min(n, k + kl + 1);
    Int row = k;
    for (Int i = k + 1; i < bottom; ++i) row = abs1(a(i, k)) > abs1(a(row, k)) ? i : row;
    pivots[k] = narrow(row + 1);
    if (a(row, k) == T{}) {
      if (info == 0) info = narrow(k + 1);
      continue;
    }
    const Int right = std::min(n, k + kl + ku + 1);
    for (Int j = k; j < right; ++j) std::swap(a(k, j), a(row, j));
    for (Int i = k + 1; i < bottom; ++i) a(i, k) /= a(k, k);
    for (Int j = k + 1; j < right; ++j) {
      for (Int i = k + 1; i < bottom; ++i) a(i, j) -= a(i, k) * a(k, j);
    }
  }
  return info;
}

template <typename T>
void solveBand(const Dense<const T>& a, Int kl, Int ku, const LapackInt* pivots, T* x) {
  for (Int k = 0; k < a.rows; ++k) {
    std::swap(x[k], x[pivots[k] - 1]);
    for (Int i = k + 1; i < std::min(a.rows, k + kl + 1); ++i) x[i] -= a(i, k) * x[k];
  }
  substitute(a, 'U', 'N', 'N', kl + ku, x);
}

}  // namespace

template <typename T>
LapackInt getrf(LapackInt m, LapackInt n, T* a, LapackInt lda, LapackInt* ipiv) {
  const Dense<T> matrix{a, m, n, lda};
  LapackInt info = 0;
  const auto factorBy = [&](Getrf<T>* routine) {
    routine(m, n, a, lda, ipiv, info);
    return info;
  };
  Getrf<T>* const usual = pick<T>(sgetrf_, dgetrf_, cgetrf_, zgetrf_);
  if (!kGetrfNeedsWatching || matrix.size() == 0) return factorBy(usual);
  if (matrix.size() <= kMostKeptBytes / Int{sizeof(T)}) {
    const Scratch<T> kept(m, n);
    copyBlock(matrix, kept);
    factorBy(usual);
    if (!hasExtremePivot(a, std::min(m, n), lda)) return info;
    copyBlock(kept, matrix);
  }
  return factorBy(pick<T>(sgetrf2_, dgetrf2_, cgetrf2_, zgetrf2_));
}

template <typename T>
LapackInt getrs(char trans, LapackInt n, LapackInt nrhs, const T* a, LapackInt lda,
                const LapackInt* ipiv, T* b, LapackInt ldb) {
  LapackInt info = 0;
  if (!hasExtremePivot(a, n, lda)) {
    pick<T>(sgetrs_, dgetrs_, cgetrs_, zgetrs_)(trans, n, nrhs, a, lda, ipiv, b, ldb, info, 1);
    return info;
  }
  const Dense<const T> factors{a, n, n, lda};
  for (Int j = 0; j < nrhs; ++j) {
    T* x = b + j * ldb;
    if (trans == 'N') {
      for (Int i = 0; i < n; ++i) std::swap(x[i], x[ipiv[i] - 1]);
      substitute(factors, 'L', trans, 'U', n, x);
      substitute(factors, 'U', trans, 'N', n, x);
    } else {
      substitute(factors, 'U', trans, 'N', n, x);
      substitute(factors, 'L', trans, 'U', n, x);
      for (Int i = n - 1; i >= 0; --i) std::swap(x[i], x[ipiv[i] - 1]);
    }
  }
  return info;
}

template <typename T>
LapackInt gesv(LapackInt n, LapackInt nrhs, T* a, LapackInt lda, LapackInt* ipiv, T* b,
               LapackInt ldb) {
  const Workspace<LapackInt> pivots(n);
  const LapackInt info = getrf(n, n, a, lda, pivots.data());
  std::copy_n(pivots.data(), n, ipiv);
  return info != 0 ? info : getrs('N', n, nrhs, a, lda, pivots.data(), b, ldb);
}

template <typename T>
LapackInt trtrs(char uplo, char trans, char diag, LapackInt n, LapackInt nrhs, const T* a,
                LapackInt lda, T* b, LapackInt ldb) {
  LapackInt info = 0;
  if (diag == 'U' || !hasExtremePivot(a, n, lda)) {
    pick<T>(strtrs_, dtrtrs_, ctrtrs_, ztrtrs_)(uplo, trans, diag, n, nrhs, a, lda, b, ldb, info, 1,
                                                1, 1);
    return info;
  }
  const Dense<const T> triangle{a, n, n, lda};
  for (Int k = 0; k < n; ++k) {
    if (triangle(k, k) == T{}) return narrow(k + 1);
  }
  for (Int j = 0; j < nrhs; ++j) substitute(triangle, uplo, trans, diag, n, b + j * ldb);
  return info;
}

template <typename T>
LapackInt gbsv(LapackInt n, LapackInt kl, LapackInt ku, LapackInt nrhs, T* ab, LapackInt ldab,
               LapackInt* ipiv, T* b, LapackInt ldb) {
  if (n == 0) return 0;
  const Dense<T> given{ab + kl, Int{kl} + ku + 1, n, ldab};
  const Scratch<T> kept(given.rows, n);
  copyBlock(given, kept);
  const Workspace<LapackInt> pivots(n);
  LapackInt info = 0;
  pick<T>(sgbtrf_, dgbtrf_, cgbtrf_, zgbtrf_)(n, n, kl, ku, ab, ldab, pivots.data(), info);

  // With columns one element closer together, the band's elements have their own indices.
  const Dense<T> a{ab + kl + ku, n, n, ldab - 1};
  if (hasExtremePivot(a.data, n, a.colStride)) {
    copyBlock(kept, given);
    info = factorBand(a, kl, ku, pivots.data());
    for (Int j = 0; j < nrhs && info == 0; ++j) {
      solveBand<T>({a.data, n, n, a.colStride}, kl, ku, pivots.data(), b + j * ldb);
    }
  } else if (info == 0) {
    pick<T>(sgbtrs_, dgbtrs_, cgbtrs_, zgbtrs_)('N', n, kl, ku, nrhs, ab, ldab, pivots.data(), b,
                                                ldb, info, 1);
  }
  std::copy_n(pivots.data(), n, ipiv);
  return info;
}

HOUSEHOLDER_INSTANTIATE(getrf)
HOUSEHOLDER_INSTANTIATE(getrs)
HOUSEHOLDER_INSTANTIATE(gesv)
HOUSEHOLDER_INSTANTIATE(trtrs)
HOUSEHOLDER_INSTANTIATE(gbsv)

}  // namespace householder::drivers
