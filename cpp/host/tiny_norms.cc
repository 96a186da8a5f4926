// OpenBLAS's dnrm2 and dznrm2 for Neoverse, ThunderX2 and Apple processors give 0 for a vector
// whose elements are tiny: below 1e-300 in 0.3.21. LAPACK then takes such a column for zero. These
// take their place, for LAPACK's calls as for ours.
#if defined(HOUSEHOLDER_OPENBLAS) && defined(__aarch64__)

#include <cmath>

#include "base/types.h"
#include "host/replacement.h"

namespace householder {
namespace {

template <typename T>
double checkedNorm(double norm, Int n, const T* x, Int incx) {
  if (!(norm < 1e-290) || incx <= 0) return norm;
  // The square of every such element times this is a normal number.
  constexpr double kScale = 0x1p600;
  double sum = 0;
  for (Int i = 0; i < n; ++i) sum += std::norm(x[i * incx] * kScale);
  return std::sqrt(sum) / kScale;
}

}  // namespace

extern "C" double cblas_dnrm2(LapackInt n, const double* x, LapackInt incx);
extern "C" double cblas_dznrm2(LapackInt n, const Complex128* x, LapackInt incx);

HOUSEHOLDER_REPLACEMENT double dnrm2_(const LapackInt& n, const double* x, const LapackInt& incx) {
  return checkedNorm(cblas_dnrm2(n, x, incx), n, x, incx);
}

HOUSEHOLDER_REPLACEMENT double dznrm2_(const LapackInt& n, const Complex128* x,
                                       const LapackInt& incx) {
  return checkedNorm(cblas_dznrm2(n, x, incx), n, x, incx);
}

}  // namespace householder

#endif
