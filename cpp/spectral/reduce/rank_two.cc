#include "spectral/reduce/rank_two.h"

#include "simd/targets.h"
#include "spectral/reduce/band.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "spectral/reduce/rank_two.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace householder::spectral::HWY_NAMESPACE {

template <typename T>
HWY_INLINE void subtractBoth(const RankTwo<T> update) {
  using Real = Lane<T>;
  constexpr Int kLength = kIsComplex<T> ? 2 * kBandwidth : kBandwidth;
  // Private copies cannot overlap A. The second of each is −i times the first.
  Real x[2][kLength];
  Real u[2][kLength];
  std::copy_n(reinterpret_cast<const Real*>(update.x), kLength, x[0]);
  std::copy_n(reinterpret_cast<const Real*>(update.u), kLength, u[0]);
  for (Int i = 0; kIsComplex<T> && i < kLength; ++i) {
    x[1][i] = i % 2 == 0 ? x[0][i + 1] : -x[0][i - 1];
    u[1][i] = i % 2 == 0 ? u[0][i + 1] : -u[0][i - 1];
  }
  for (Int j = 0; j < update.a.cols; ++j) {
    auto* column = reinterpret_cast<Real*>(update.a.column(j));
    const T y = update.y[j];
    const T v = update.v[j];
    for (Int i = 0; i < kLength; ++i) {
      if constexpr (kIsComplex<T>) {
        column[i] -=
            (x[0][i] * y.real() + x[1][i] * y.imag()) + (u[0][i] * v.real() + u[1][i] * v.imag());
      } else {
        column[i] -= x[0][i] * y + u[0][i] * v;
      }
    }
  }
}

void rankTwoS(const RankTwo<float>& update) { subtractBoth(update); }
void rankTwoD(const RankTwo<double>& update) { subtractBoth(update); }
void rankTwoC(const RankTwo<Complex64>& update) { subtractBoth(update); }
void rankTwoZ(const RankTwo<Complex128>& update) { subtractBoth(update); }

}  // namespace householder::spectral::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace householder::spectral {

HWY_EXPORT(rankTwoS);
HWY_EXPORT(rankTwoD);
HWY_EXPORT(rankTwoC);
HWY_EXPORT(rankTwoZ);

template <typename T>
void subtractRankTwo(const RankTwo<T>& update) {
  if constexpr (std::is_same_v<T, float>) HWY_DYNAMIC_DISPATCH(rankTwoS)(update);
  if constexpr (std::is_same_v<T, double>) HWY_DYNAMIC_DISPATCH(rankTwoD)(update);
  if constexpr (std::is_same_v<T, Complex64>) HWY_DYNAMIC_DISPATCH(rankTwoC)(update);
  if constexpr (std::is_same_v<T, Complex128>) HWY_DYNAMIC_DISPATCH(rankTwoZ)(update);
}

template void subtractRankTwo(const RankTwo<float>&);
template void subtractRankTwo(const RankTwo<double>&);
template void subtractRankTwo(const RankTwo<Complex64>&);
template void subtractRankTwo(const RankTwo<Complex128>&);

}  // namespace householder::spectral
#endif
