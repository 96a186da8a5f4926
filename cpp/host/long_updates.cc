// Takes the place of OpenBLAS's rank-one updates, for LAPACK's calls as for ours. They copy a
// strided x into a buffer of fixed size without looking at its length, so these go in pieces.
#if defined(HOUSEHOLDER_OPENBLAS) && defined(__ELF__)

#include <algorithm>

#include "base/types.h"

namespace householder {
namespace {

constexpr int kColumnMajor = 102;
constexpr Int kMostRows = Int{1} << 19;

// CBLAS takes a real scalar by value, and a complex one by address.
template <typename T>
using CblasUpdate = void(int layout, LapackInt m, LapackInt n,
                         std::conditional_t<kIsComplex<T>, const T&, T> alpha, const T* x,
                         LapackInt incx, const T* y, LapackInt incy, T* a, LapackInt lda);

template <typename T>
void updateInPieces(CblasUpdate<T>* update, Int m, LapackInt n, T alpha, const T* x, LapackInt incx,
                    const T* y, LapackInt incy, T* a, LapackInt lda) {
  const Int piece = incx == 1 ? m : kMostRows;
  for (Int first = 0; first < m; first += piece) {
    const Int rows = std::min(piece, m - first);
    // With a negative increment, a vector's address is that of its last element.
    const T* part = x + (incx < 0 ? first + rows - m : first) * incx;
    update(kColumnMajor, static_cast<LapackInt>(rows), n, alpha, part, incx, y, incy, a + first,
           lda);
  }
}

}  // namespace

// NOLINTBEGIN(bugprone-macro-parentheses): T is a type.
#define HOUSEHOLDER_UPDATE(name, T)                                                              \
  extern "C" CblasUpdate<T> cblas_##name;                                                        \
  extern "C" [[gnu::visibility("default")]] void name##_(                                        \
      const LapackInt& m, const LapackInt& n, const T& alpha, const T* x, const LapackInt& incx, \
      const T* y, const LapackInt& incy, T* a, const LapackInt& lda) {                           \
    updateInPieces<T>(cblas_##name, m, n, alpha, x, incx, y, incy, a, lda);                      \
  }
// NOLINTEND(bugprone-macro-parentheses)

HOUSEHOLDER_UPDATE(sger, float)
HOUSEHOLDER_UPDATE(dger, double)
HOUSEHOLDER_UPDATE(cgerc, Complex64)
HOUSEHOLDER_UPDATE(cgeru, Complex64)
HOUSEHOLDER_UPDATE(zgerc, Complex128)
HOUSEHOLDER_UPDATE(zgeru, Complex128)

}  // namespace householder

#endif
