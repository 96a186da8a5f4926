// Francis's implicit double-shift step, for a chain of bulges.
#include "simd/targets.h"
#include "spectral/schur/window.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "spectral/schur/chase.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace householder::spectral::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// I − tau v vᵀ, for v = (1, second, third).
template <typename Real>
struct ShortReflector {
  Real tau;
  Real second;
  Real third;
  Real beta;
};

template <typename Real>
HWY_INLINE ShortReflector<Real> reflectorOf(double x, double y, double z) {
  if (y == 0 && z == 0) return {0, 0, 0, static_cast<Real>(x)};
  double scale = 1;
  double square = x * x + y * y + z * z;
  if (!(square > 1e-280 && square < 1e280)) {
    scale = std::max({std::abs(x), std::abs(y), std::abs(z)});
    x /= scale;
    y /= scale;
    z /= scale;
    square = x * x + y * y + z * z;
  }
  const double beta = -std::copysign(std::sqrt(square), x);
  return {static_cast<Real>((beta - x) / beta), static_cast<Real>(y / (x - beta)),
          static_cast<Real>(z / (x - beta)), static_cast<Real>(beta * scale)};
}

// The reflector for the first column of (H − first)(H − second), in the block that starts at k.
template <typename Real>
HWY_INLINE ShortReflector<Real> startBulge(const Dense<Real>& h, Int k, const ShiftPair<Real>& by) {
  const double toFirst = double{h(k, k)} - by.first;
  const double toSecond = double{h(k, k)} - by.second;
  const double scale = std::abs(toSecond) + std::abs(by.imaginary) + std::abs(h(k + 1, k));
  if (scale == 0) return {};
  const double below = h(k + 1, k) / scale;
  return reflectorOf<Real>(
      toFirst * (toSecond / scale) + by.imaginary * (by.imaginary / scale) + h(k, k + 1) * below,
      below * (toFirst + (h(k + 1, k + 1) - by.second)), below * h(k + 2, k + 1));
}

template <bool kThree, typename Real>
HWY_INLINE void reflectRows(const Dense<Real>& a, Int k, ShortReflector<Real> by) {
  const Real second = by.tau * by.second;
  const Real third = by.tau * by.third;
  Real* x = &a(k, k);
  for (Int j = k; j < a.cols; ++j, x += a.colStride) {
    const Real sum = x[0] + by.second * x[1] + (kThree ? by.third * x[2] : 0);
    x[0] -= sum * by.tau;
    x[1] -= sum * second;
    if constexpr (kThree) x[2] -= sum * third;
  }
}

// May run on past `rows`, where the columns hold zeros.
template <bool kThree, typename Real>
HWY_INLINE void reflectColumns(const Dense<Real>& a, Int k, Int rows, ShortReflector<Real> by) {
  const hn::ScalableTag<Real> d;
  Real* HWY_RESTRICT x = a.column(k);
  Real* HWY_RESTRICT y = a.column(k + 1);
  Real* HWY_RESTRICT z = a.column(k + 2);
  for (Int i = 0; i < rows; i += static_cast<Int>(hn::Lanes(d))) {
    auto sum = hn::MulAdd(hn::Load(d, y + i), hn::Set(d, by.second), hn::Load(d, x + i));
    if constexpr (kThree) {
      sum = hn::MulAdd(hn::Load(d, z + i), hn::Set(d, by.third), sum);
      hn::Store(hn::NegMulAdd(sum, hn::Set(d, by.tau * by.third), hn::Load(d, z + i)), d, z + i);
    }
    hn::Store(hn::NegMulAdd(sum, hn::Set(d, by.tau), hn::Load(d, x + i)), d, x + i);
    hn::Store(hn::NegMulAdd(sum, hn::Set(d, by.tau * by.second), hn::Load(d, y + i)), d, y + i);
  }
}

template <bool kThree, typename Real>
HWY_INLINE void reflect(const Window<Real>& window, Int k, ShortReflector<Real> by) {
  reflectRows<kThree>(window.t, k, by);
  reflectColumns<kThree>(window.t, k, std::min(k + 4, window.t.rows), by);
  reflectColumns<kThree>(window.u, k, window.u.rows, by);
}

template <typename Real>
HWY_INLINE void chaseChain(const Window<Real> window, const Chain<Real> chain, Int from, Int to) {
  const Dense<Real>& t = window.t;
  for (Int leader = from; leader < to; ++leader) {
    for (Int bulge = 0, k = leader; bulge < chain.count && k >= chain.begin; ++bulge, k -= 3) {
      if (k + 1 >= chain.end) continue;
      const bool hasThree = k + 2 < chain.end;
      ShortReflector<Real> by{};
      if (k == chain.begin) {
        by = startBulge(t, k, chain.shifts[bulge]);
      } else {
        Real* column = &t(k, k - 1);
        by = reflectorOf<Real>(column[0], column[1], hasThree ? column[2] : 0);
        column[0] = by.beta;
        column[1] = 0;
        if (hasThree) column[2] = 0;
      }
      if (hasThree) {
        reflect<true>(window, k, by);
      } else {
        reflect<false>(window, k, by);
      }
    }
  }
}

void chaseFloat(const Window<float>& window, const Chain<float>& chain, Int from, Int to) {
  chaseChain(window, chain, from, to);
}

void chaseDouble(const Window<double>& window, const Chain<double>& chain, Int from, Int to) {
  chaseChain(window, chain, from, to);
}

}  // namespace householder::spectral::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace householder::spectral {

HWY_EXPORT(chaseFloat);
HWY_EXPORT(chaseDouble);

void chase(const Window<float>& window, const Chain<float>& chain, Int from, Int to) {
  HWY_DYNAMIC_DISPATCH(chaseFloat)(window, chain, from, to);
}

void chase(const Window<double>& window, const Chain<double>& chain, Int from, Int to) {
  HWY_DYNAMIC_DISPATCH(chaseDouble)(window, chain, from, to);
}

}  // namespace householder::spectral
#endif
