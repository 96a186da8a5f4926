// Keeps OpenBLAS's complex kernels inside their vectors, and replaces one that sums wrongly.
//
// As GCC 12 compiles OpenBLAS up to 0.3.23 for x86-64, dot and gemv load one element more than a
// strided vector has, and hemv does so with any compiler. LAPACK passes rows of a matrix as
// vectors, so that load lies up to a column past the matrix, and faults if the page is not mapped.
// Most complex routines reach these kernels, and OpenBLAS's own call them directly, so the repair
// goes where all calls pass: the table through which OpenBLAS finds the kernels for this processor.
#if defined(HOUSEHOLDER_OPENBLAS) && defined(__x86_64__) && defined(__ELF__)

#include <algorithm>
#include <array>

#include "base/types.h"
#include "host/backend.h"
#include "host/measures.h"

namespace householder {

template <typename T>
using Dot = T(Int n, const T* x, Int incx, const T* y, Int incy);
template <typename T>
using Gemv = int(Int m, Int n, Int unused, Lane<T> alphaRe, Lane<T> alphaIm, const T* a, Int lda,
                 const T* x, Int incx, T* y, Int incy, T* buffer);
template <typename T>
using Hemv = int(Int m, Int columns, Lane<T> alphaRe, Lane<T> alphaIm, const T* a, Int lda,
                 const T* x, Int incx, T* y, Int incy, T* buffer);
using Asum = float(Int n, const Complex64* x, Int incx);

// Weak, since a build for a single processor has no tables.
extern "C" {
[[gnu::weak]] void gotoblas_dynamic_init();
[[gnu::weak]] extern void** gotoblas;
[[gnu::weak]] extern void* gotoblas_HASWELL[];
// NOLINTBEGIN(clang-diagnostic-return-type-c-linkage): x86-64 returns it as it does C's complex.
[[gnu::weak]] Dot<Complex64> cdotu_k_HASWELL, cdotc_k_HASWELL;
[[gnu::weak]] Dot<Complex128> zdotu_k_HASWELL, zdotc_k_HASWELL;
// NOLINTEND(clang-diagnostic-return-type-c-linkage)
[[gnu::weak]] Gemv<Complex64> cgemv_n_HASWELL, cgemv_r_HASWELL, cgemv_o_HASWELL, cgemv_s_HASWELL;
[[gnu::weak]] Gemv<Complex128> zgemv_n_HASWELL, zgemv_r_HASWELL, zgemv_o_HASWELL, zgemv_s_HASWELL;
[[gnu::weak]] Hemv<Complex128> zhemv_U_HASWELL;
[[gnu::weak]] Asum casum_k_HASWELL;
}

namespace {

// Leaves the last term to a call on copies, so that the extra load falls on a real element.
template <typename T>
T repaired(Dot<T>* dot, Int n, const T* x, Int incx, const T* y, Int incy) {
  if (n <= 0 || (incx == 1 && incy == 1)) return dot(n, x, incx, y, incy);
  const T last[] = {x[(n - 1) * incx], y[(n - 1) * incy], {}};
  return dot(n - 1, x, incx, y, incy) + dot(1, &last[0], 1, &last[1], 1);
}

// Likewise for the last column. The extra load is in the loop for rows beyond a multiple of four.
template <typename T>
int repaired(Gemv<T>* gemv, Int m, Int n, Int unused, Lane<T> alphaRe, Lane<T> alphaIm, const T* a,
             Int lda, const T* x, Int incx, T* y, Int incy, T* buffer) {
  if (n <= 0 || m % 4 == 0)
    return gemv(m, n, unused, alphaRe, alphaIm, a, lda, x, incx, y, incy, buffer);
  const T last[] = {x[(n - 1) * incx], {}};
  if (n > 1) gemv(m, n - 1, unused, alphaRe, alphaIm, a, lda, x, incx, y, incy, buffer);
  return gemv(m, 1, unused, alphaRe, alphaIm, a + (n - 1) * lda, lda, last, 1, y, incy, buffer);
}

// The kernel itself moves a strided y into OpenBLAS's large buffer. This moves a contiguous one.
template <typename T>
int repaired(Hemv<T>* hemv, Int m, Int columns, Lane<T> alphaRe, Lane<T> alphaIm, const T* a,
             Int lda, const T* x, Int incx, T* y, Int incy, T* buffer) {
  if (incy != 1) return hemv(m, columns, alphaRe, alphaIm, a, lda, x, incx, y, incy, buffer);
  T* const rest = std::copy_n(y, m, buffer);
  const int status = hemv(m, columns, alphaRe, alphaIm, a, lda, x, incx, buffer, 1, rest);
  std::copy_n(buffer, m, y);
  return status;
}

// Where this processor's table has the counterpart of a Haswell kernel; null if it is not found.
void** entryFor(void* haswellKernel) {
  if (haswellKernel == nullptr) return nullptr;
  // No header describes the tables. All have one layout, so Haswell's shows where a kernel is.
  constexpr int kWordsSearched = 560;
  void** const end = gotoblas_HASWELL + kWordsSearched;
  void** const found = std::find(&gotoblas_HASWELL[0], end, haswellKernel);
  return found == end ? nullptr : gotoblas + (found - gotoblas_HASWELL);
}

// `Slot` tells apart kernels of one signature.
template <int Slot, typename Result, typename... Args>
bool repair(Result (*haswellKernel)(Args...)) {
  void** const entry = entryFor(reinterpret_cast<void*>(haswellKernel));
  if (entry == nullptr) return false;
  static const auto original = reinterpret_cast<decltype(haswellKernel)>(*entry);
  *entry = reinterpret_cast<void*>(+[](Args... args) { return repaired(original, args...); });
  return true;
}

// Up to 0.3.25, the casum that Cooper Lake and later get adds the wrong elements at the end of a
// vector. LAPACK scales its triangular solves by these sums, so eigenvectors can come out as NaN.
void replaceAsum() {
  void* const sound = reinterpret_cast<void*>(casum_k_HASWELL);
  void** const entry = entryFor(sound);
  if (entry == nullptr || !hasAvx2()) return;
  *entry = sound;
  noteInEffect(Measure::Casum);
}

void repairComplexKernels() {
  const std::array found{
      repair<0>(cdotu_k_HASWELL), repair<1>(cdotc_k_HASWELL), repair<0>(zdotu_k_HASWELL),
      repair<1>(zdotc_k_HASWELL), repair<0>(cgemv_n_HASWELL), repair<1>(cgemv_r_HASWELL),
      repair<2>(cgemv_o_HASWELL), repair<3>(cgemv_s_HASWELL), repair<0>(zgemv_n_HASWELL),
      repair<1>(zgemv_r_HASWELL), repair<2>(zgemv_o_HASWELL), repair<3>(zgemv_s_HASWELL),
      repair<0>(zhemv_U_HASWELL)};
  if (std::find(found.begin(), found.end(), false) == found.end()) {
    noteInEffect(Measure::ComplexKernels);
  }
}

[[maybe_unused]] const bool kHasTables = [] {
  if (gotoblas_dynamic_init == nullptr) return false;
  // When OpenBLAS is linked statically, its own initializer may not have run yet.
  gotoblas_dynamic_init();
  const int version = openBlasVersion(openBlasConfig().c_str());
  if (version <= 325) replaceAsum();
  if (version <= 323) repairComplexKernels();
  return true;
}();

}  // namespace
}  // namespace householder

#endif
