// Francis's implicit double-shift step, for a chain of bulges.
#include <tuple>

#include "kernels/arithmetic.h"
#include "simd/targets.h"
#include "spectral/schur/window.h"

#ifndef HOUSEHOLDER_CHASERS
#define HOUSEHOLDER_CHASERS
namespace householder::spectral {

template <typename T>
struct Chaser {
  void (*chase)(Window<T> window, Chain<T> chain, Int from, Int to);
  void (*reflectPair)(Window<T> window, Int k, Wide<T> x, Wide<T> y);
};

using Chasers = std::tuple<Chaser<float>, Chaser<double>, Chaser<Complex64>, Chaser<Complex128>>;

}  // namespace householder::spectral
#endif

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "spectral/schur/chase.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace householder::spectral::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// I − tau v vᴴ, for v = (1, second, third). Its adjoint leaves `beta` in the head of its vector.
template <typename T>
struct ShortReflector {
  T tau;
  T second;
  T third;
  T beta;
};

// x / y, where |y|² is in range.
template <typename W>
HWY_INLINE W quotient(W x, W y) {
  if constexpr (kIsComplex<W>) {
    return times(x, std::conj(y)) / std::norm(y);
  } else {
    return x / y;
  }
}

template <typename T>
HWY_INLINE ShortReflector<T> reflectorOf(Wide<T> x, Wide<T> y, Wide<T> z) {
  if (y == 0.0 && z == 0.0) return {0, 0, 0, static_cast<T>(x)};
  double scale = 1;
  double square = std::norm(x) + std::norm(y) + std::norm(z);
  if (!(square > 1e-280 && square < 1e280)) {
    scale = std::max({abs1(x), abs1(y), abs1(z)});
    x /= scale;
    y /= scale;
    z /= scale;
    square = std::norm(x) + std::norm(y) + std::norm(z);
  }
  const double beta = -std::copysign(std::sqrt(square), std::real(x));
  return {static_cast<T>((beta - x) / beta), static_cast<T>(quotient(y, x - beta)),
          static_cast<T>(quotient(z, x - beta)), static_cast<Lane<T>>(beta * scale)};
}

// The reflector for the first column of (H − first)(H − second), in the block that starts at k.
template <typename T>
HWY_INLINE ShortReflector<T> startBulge(const Dense<T>& h, Int k, const ShiftPair<T>& by) {
  using W = Wide<T>;
  const W toFirst = W(h(k, k)) - W(by.first);
  const W toSecond = W(h(k, k)) - W(by.second);
  const double imaginary = by.imaginary;
  const double scale = abs1(toSecond) + std::abs(imaginary) + abs1(h(k + 1, k));
  if (scale == 0) return {};
  const W below = W(h(k + 1, k)) / scale;
  return reflectorOf<T>(times(toFirst, toSecond / scale) + imaginary * (imaginary / scale) +
                            times<W>(h(k, k + 1), below),
                        times(below, toFirst + W(h(k + 1, k + 1) - by.second)),
                        times<W>(below, h(k + 2, k + 1)));
}

// sum + factor x, for the elements in the lanes of a vector.
template <typename D, typename T>
HWY_INLINE hn::Vec<D> plusTimes(D d, hn::Vec<D> sum, T factor, hn::Vec<D> x) {
  sum = hn::MulAdd(x, hn::Set(d, std::real(factor)), sum);
  if constexpr (kIsComplex<T>) {
    const auto turn = hn::OddEven(hn::Set(d, factor.imag()), hn::Set(d, -factor.imag()));
    sum = hn::MulAdd(hn::Reverse2(d, x), turn, sum);
  }
  return sum;
}

// Multiplies `count` rows (x, y, z) by the reflector. Each step takes as many as fill a vector,
// which lie together, and moves on by `step` elements. y and z lie `apart` after x and y.
template <bool kThree, typename D, typename T>
HWY_INLINE void reflectLines([[maybe_unused]] D d, T* x, Int apart, Int count, Int step,
                             ShortReflector<T> by) {
  const T factors[] = {-by.tau, -times(by.tau, conjugate(by.second)),
                       -times(by.tau, conjugate(by.third))};
  constexpr Int kLines = kThree ? 3 : 2;
  if constexpr (hn::MaxLanes(D()) == 1) {
    for (Int i = 0; i < count; ++i, x += step) {
      T sum = x[0] + times(by.second, x[apart]);
      if constexpr (kThree) sum += times(by.third, x[2 * apart]);
      for (Int line = 0; line < kLines; ++line) x[line * apart] += times(factors[line], sum);
    }
  } else {
    constexpr Int kElements = hn::MaxLanes(D()) / kParts<T>;
    for (Int i = 0; i < count; i += kElements, x += step) {
      auto* xs = reinterpret_cast<Lane<T>*>(x);
      auto* ys = reinterpret_cast<Lane<T>*>(x + apart);
      auto* zs = reinterpret_cast<Lane<T>*>(x + (kLines - 1) * apart);
      const auto first = hn::LoadU(d, xs);
      const auto second = hn::LoadU(d, ys);
      auto sum = plusTimes(d, first, by.second, second);
      if constexpr (kThree) {
        const auto third = hn::LoadU(d, zs);
        sum = plusTimes(d, sum, by.third, third);
        hn::StoreU(plusTimes(d, third, factors[2], sum), d, zs);
      }
      hn::StoreU(plusTimes(d, first, factors[0], sum), d, xs);
      hn::StoreU(plusTimes(d, second, factors[1], sum), d, ys);
    }
  }
}

template <bool kThree, typename T>
HWY_INLINE void reflectRows(const Dense<T>& a, Int k, ShortReflector<T> by) {
  const hn::CappedTag<Lane<T>, kParts<T>> one;
  reflectLines<kThree>(
      one, &a(k, k), 1, a.cols - k, a.colStride,
      ShortReflector<T>{conjugate(by.tau), conjugate(by.second), conjugate(by.third), by.beta});
}

// May run on past `rows`, where the columns hold zeros.
template <bool kThree, typename T>
HWY_INLINE void reflectColumns(const Dense<T>& a, Int k, Int rows, ShortReflector<T> by) {
  const hn::ScalableTag<Lane<T>> d;
  const Int step = std::max<Int>(1, hn::MaxLanes(d) / kParts<T>);
  reflectLines<kThree>(d, a.column(k), a.colStride, rows, step, by);
}

template <bool kThree, typename T>
HWY_INLINE void reflect(const Window<T>& window, Int k, ShortReflector<T> by) {
  reflectRows<kThree>(window.t, k, by);
  reflectColumns<kThree>(window.t, k, std::min(k + 4, window.t.rows), by);
  reflectColumns<kThree>(window.u, k, window.u.rows, by);
}

template <typename T>
void chaseChain(const Window<T> window, const Chain<T> chain, Int from, Int to) {
  const Dense<T>& t = window.t;
  for (Int leader = from; leader < to; ++leader) {
    for (Int bulge = 0, k = leader; bulge < chain.count && k >= chain.begin; ++bulge, k -= 3) {
      if (k + 1 >= chain.end) continue;
      const bool hasThree = k + 2 < chain.end;
      ShortReflector<T> by{};
      if (k == chain.begin) {
        by = startBulge(t, k, chain.shifts[bulge]);
      } else {
        T* column = &t(k, k - 1);
        by = reflectorOf<T>(column[0], column[1], hasThree ? column[2] : T{});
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

template <typename T>
void reflectTwo(const Window<T> window, Int k, Wide<T> x, Wide<T> y) {
  reflect<false>(window, k, reflectorOf<T>(x, y, 0));
}

template <typename T>
constexpr Chaser<T> kChaser{chaseChain<T>, reflectTwo<T>};

const Chasers* chasers() {
  static constexpr Chasers kTable{kChaser<float>, kChaser<double>, kChaser<Complex64>,
                                  kChaser<Complex128>};
  return &kTable;
}

}  // namespace householder::spectral::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace householder::spectral {

HWY_EXPORT(chasers);

template <typename T>
void chase(const Window<T>& window, const Chain<T>& chain, Int from, Int to) {
  std::get<Chaser<T>>(*HWY_DYNAMIC_DISPATCH(chasers)()).chase(window, chain, from, to);
}

template <typename T>
void reflectPair(const Window<T>& window, Int k, Wide<T> x, Wide<T> y) {
  std::get<Chaser<T>>(*HWY_DYNAMIC_DISPATCH(chasers)()).reflectPair(window, k, x, y);
}

template void chase(const Window<float>&, const Chain<float>&, Int, Int);
template void chase(const Window<double>&, const Chain<double>&, Int, Int);
template void chase(const Window<Complex64>&, const Chain<Complex64>&, Int, Int);
template void chase(const Window<Complex128>&, const Chain<Complex128>&, Int, Int);
template void reflectPair(const Window<Complex64>&, Int, Complex128, Complex128);
template void reflectPair(const Window<Complex128>&, Int, Complex128, Complex128);

}  // namespace householder::spectral
#endif
