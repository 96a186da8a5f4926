#include "drivers/subsets.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <tuple>

#include "base/lapacke_api.h"
#include "base/matrix.h"
#include "base/scalar.h"
#include "drivers/instantiate.h"
#include "runtime/workspace.h"

namespace householder::drivers {
namespace {

template <typename T, typename Single, typename Double>
constexpr auto ofPrecision(Single forSingle, Double forDouble) {
  return std::get < std::is_same_v<Lane<T>, float> ? 0 : 1 > (std::tuple(forSingle, forDouble));
}

// Runs `routine(work, length)` as a query, and then with the workspace that it asks for.
template <typename T, typename Routine>
LapackInt withWork(Int least, const Routine& routine) {
  T answer{};
  routine(&answer, -1);
  const LapackInt length = workspaceLength(std::real(answer), least);
  const Workspace<T> work(length);
  return routine(work.data(), length);
}

// Which values a call asks for.
template <typename Real>
struct Range {
  char kind;
  Real above;
  Real upTo;
  LapackInt first;
  LapackInt last;

  // Moves the chosen ones of the sorted values to the front. Returns where they were, and how many.
  std::pair<Int, Int> choose(Real* values, Int count) const {
    const auto isInside = [&](Real value) { return value > above && value <= upTo; };
    Real* begin = kind == 'I' ? values + first - 1 : values;
    Real* end = kind == 'I' ? values + last : values + count;
    if (kind == 'V') {
      begin = std::find_if(begin, end, isInside);
      end = std::find_if_not(begin, end, isInside);
    }
    std::rotate(values, begin, end);
    return {begin - values, end - begin};
  }
};

// Copies a triangle, and returns the size of its largest element.
template <typename T>
Lane<T> copyTriangle(char uplo, const Dense<T>& from, const Dense<T>& to) {
  Lane<T> largest = 0;
  for (Int j = 0; j < from.cols; ++j) {
    for (Int i = uplo == 'L' ? j : 0; i < (uplo == 'L' ? from.rows : j + 1); ++i) {
      to(i, j) = i == j ? T{std::real(from(i, j))} : from(i, j);
      largest = std::max(largest, abs1(to(i, j)));
    }
  }
  return largest;
}

// Whether syevr takes a matrix of this size without scaling it.
template <typename Real>
bool isModerate(Real size) {
  const Real least = 2 * std::sqrt(std::sqrt(std::numeric_limits<Real>::min()));
  return size > least && size < 1 / least;
}

template <typename T>
LapackInt allEigenvalues(char jobz, char uplo, LapackInt n, T* a, Lane<T>* w) {
  return withWork<T>(Int{3} * n, [&](T* work, LapackInt length) {
    if constexpr (kIsComplex<T>) {
      const Workspace<Lane<T>> reals(Int{3} * n);
      return ofPrecision<T>(LAPACKE_cheev_work, LAPACKE_zheev_work)(
          LAPACK_COL_MAJOR, jobz, uplo, n, a, n, w, work, length, reals.data());
    } else {
      return ofPrecision<T>(LAPACKE_ssyev_work, LAPACKE_dsyev_work)(LAPACK_COL_MAJOR, jobz, uplo, n,
                                                                    a, n, w, work, length);
    }
  });
}

// With jobz S, `u` and `vt` have no gaps.
template <typename T>
LapackInt allSingularValues(char jobz, LapackInt m, LapackInt n, T* a, LapackInt lda, Lane<T>* s,
                            T* u, T* vt) {
  const LapackInt k = std::min(m, n);
  const Workspace<LapackInt> integers(Int{8} * k);
  const Int perValue = jobz == 'N' ? 7 : Int{5} * k + Int{2} * std::max(m, n) + 7;
  const Workspace<Lane<T>> reals(kIsComplex<T> ? k * perValue : 0);
  return withWork<T>(1, [&](T* work, LapackInt length) {
    if constexpr (kIsComplex<T>) {
      return ofPrecision<T>(LAPACKE_cgesdd_work, LAPACKE_zgesdd_work)(
          LAPACK_COL_MAJOR, jobz, m, n, a, lda, s, u, m, vt, k, work, length, reals.data(),
          integers.data());
    } else {
      return ofPrecision<T>(LAPACKE_sgesdd_work, LAPACKE_dgesdd_work)(
          LAPACK_COL_MAJOR, jobz, m, n, a, lda, s, u, m, vt, k, work, length, integers.data());
    }
  });
}

}  // namespace

template <typename T>
LapackInt syevr(char jobz, char range, char uplo, LapackInt n, T* a, LapackInt lda, Lane<T> vl,
                Lane<T> vu, LapackInt il, LapackInt iu, Lane<T> abstol, LapackInt* m, Lane<T>* w,
                T* z, LapackInt ldz, LapackInt* isuppz) {
  *m = 0;
  if (n == 0) return 0;
  const Int most = range == 'I' ? iu - il + 1 : n;
  // LAPACK narrows these only where it finds all eigenvalues.
  const auto setWholeSupports = [&] {
    for (Int i = 0; jobz == 'V' && i < 2 * most; ++i) isuppz[i] = i % 2 == 0 ? 1 : n;
  };
  const Workspace<T> storage(Int{n} * n);
  const Dense<T> kept{storage.data(), n, n, n};
  if (isModerate(copyTriangle<T>(uplo, {a, n, n, lda}, kept)) && n > 2) {
    setWholeSupports();
    const LapackInt integerCount = workspaceLength(0, Int{10} * n);
    const Workspace<LapackInt> integers(integerCount);
    const LapackInt info = withWork<T>(Int{26} * n, [&](T* work, LapackInt length) {
      if constexpr (kIsComplex<T>) {
        const LapackInt realCount = workspaceLength(0, Int{24} * n);
        const Workspace<Lane<T>> reals(realCount);
        return ofPrecision<T>(LAPACKE_cheevr_work, LAPACKE_zheevr_work)(
            LAPACK_COL_MAJOR, jobz, range, uplo, n, a, lda, vl, vu, il, iu, abstol, m, w, z, ldz,
            isuppz, work, length, reals.data(), realCount, integers.data(), integerCount);
      } else {
        return ofPrecision<T>(LAPACKE_ssyevr_work, LAPACKE_dsyevr_work)(
            LAPACK_COL_MAJOR, jobz, range, uplo, n, a, lda, vl, vu, il, iu, abstol, m, w, z, ldz,
            isuppz, work, length, integers.data(), integerCount);
      }
    });
    if (info == 0 && (range == 'V' || *m == most)) return 0;
  }
  *m = 0;
  if (const LapackInt info = allEigenvalues(jobz, uplo, n, kept.data, w); info != 0) return info;
  const auto [first, count] = Range<Lane<T>>{range, vl, vu, il, iu}.choose(w, n);
  *m = static_cast<LapackInt>(count);
  setWholeSupports();
  if (jobz == 'V') copyBlock(columnRange(kept, first, first + count), Dense<T>{z, n, count, ldz});
  return 0;
}

template <typename T>
LapackInt gesvdx(char jobu, char jobvt, char range, LapackInt m, LapackInt n, T* a, LapackInt lda,
                 Lane<T> vl, Lane<T> vu, LapackInt il, LapackInt iu, LapackInt* ns, Lane<T>* s,
                 T* u, LapackInt ldu, T* vt, LapackInt ldvt) {
  *ns = 0;
  const Int k = std::min(m, n);
  if (k == 0) return 0;
  const Int vectors = jobu == 'V' || jobvt == 'V' ? k : 0;
  const Scratch<T> left(m, vectors);
  const Scratch<T> right(vectors, n);
  const char jobz = vectors > 0 ? 'S' : 'N';
  const LapackInt info = allSingularValues(jobz, m, n, a, lda, s, left.data, right.data);
  if (info != 0) return info;
  const auto [first, count] = Range<Lane<T>>{range, vl, vu, il, iu}.choose(s, k);
  *ns = static_cast<LapackInt>(count);
  if (count == 0) return 0;
  if (jobu == 'V') copyBlock(left.block(0, first, m, count), Dense<T>{u, m, count, ldu});
  if (jobvt == 'V') copyBlock(right.block(first, 0, count, n), Dense<T>{vt, count, n, ldvt});
  return 0;
}

HOUSEHOLDER_INSTANTIATE(syevr)
HOUSEHOLDER_INSTANTIATE(gesvdx)

}  // namespace householder::drivers
