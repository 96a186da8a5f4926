// Elementary functions on vectors, compiled once for each instruction set.
//
// They come from SLEEF. Highway's own are about as fast, but its sine and tanh err by over 2 ulp,
// its sine fails for large arguments, and it lacks half of these. SLEEF's stay within 1 ulp, and
// its "finz" forms give a lane the same bits whatever its neighbours hold.
#if defined(HOUSEHOLDER_SIMD_MATHS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef HOUSEHOLDER_SIMD_MATHS_INL_H
#undef HOUSEHOLDER_SIMD_MATHS_INL_H
#else
#define HOUSEHOLDER_SIMD_MATHS_INL_H
#endif

#include <hwy/highway.h>

// sleef.h declares a function only if the whole file is compiled for its instruction set, so the
// declarations are made here.
#undef SLEEF_DOUBLE
#undef SLEEF_FLOAT
#undef SLEEF_IS_SCALAR
#define SLEEF_IS_SCALAR (HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128)
#if SLEEF_IS_SCALAR
#define SLEEF_DOUBLE(name, ulp) Sleef_##name##_##ulp
#define SLEEF_FLOAT(name, ulp) Sleef_##name##f_##ulp
#elif HWY_TARGET == HWY_AVX3
#define SLEEF_DOUBLE(name, ulp) Sleef_finz_##name##d8_##ulp##avx512f
#define SLEEF_FLOAT(name, ulp) Sleef_finz_##name##f16_##ulp##avx512f
#elif HWY_TARGET == HWY_AVX2
#define SLEEF_DOUBLE(name, ulp) Sleef_finz_##name##d4_##ulp##avx2
#define SLEEF_FLOAT(name, ulp) Sleef_finz_##name##f8_##ulp##avx2
#else
#define SLEEF_DOUBLE(name, ulp) Sleef_finz_##name##d2_##ulp##advsimd
#define SLEEF_FLOAT(name, ulp) Sleef_finz_##name##f4_##ulp##advsimd
#endif

HWY_BEFORE_NAMESPACE();
namespace householder::HWY_NAMESPACE::maths {
namespace hn = hwy::HWY_NAMESPACE;

// The vectors that these functions take, and the same as SLEEF's type.
#if SLEEF_IS_SCALAR
template <typename T>
using Tag = hn::CappedTag<T, 1>;
template <typename T>
using Vector = hn::Vec<Tag<T>>;
template <typename T>
using Raw = T;

template <typename T>
HWY_INLINE Raw<T> toRaw(Vector<T> x) {
  return hn::GetLane(x);
}
template <typename T>
HWY_INLINE Vector<T> fromRaw(Raw<T> x) {
  return hn::Set(Tag<T>(), x);
}
#else
template <typename T>
using Tag = hn::ScalableTag<T>;
template <typename T>
using Vector = hn::Vec<Tag<T>>;
template <typename T>
using Raw = decltype(Vector<T>::raw);

template <typename T>
HWY_INLINE Raw<T> toRaw(Vector<T> x) {
  return x.raw;
}
template <typename T>
HWY_INLINE Vector<T> fromRaw(Raw<T> x) {
  return Vector<T>{x};
}
#endif

#define SLEEF_UNARY_OF(T, name, symbol) \
  extern "C" Raw<T> symbol(Raw<T>);     \
  HWY_INLINE Vector<T> name(Vector<T> x) { return fromRaw<T>(symbol(toRaw<T>(x))); }
#define SLEEF_BINARY_OF(T, name, symbol)                 \
  extern "C" Raw<T> symbol(Raw<T>, Raw<T>);              \
  HWY_INLINE Vector<T> name(Vector<T> x, Vector<T> y) {  \
    return fromRaw<T>(symbol(toRaw<T>(x), toRaw<T>(y))); \
  }
#define SLEEF_UNARY(name)                               \
  SLEEF_UNARY_OF(double, name, SLEEF_DOUBLE(name, u10)) \
  SLEEF_UNARY_OF(float, name, SLEEF_FLOAT(name, u10))
#define SLEEF_BINARY(name, ulp)                          \
  SLEEF_BINARY_OF(double, name, SLEEF_DOUBLE(name, ulp)) \
  SLEEF_BINARY_OF(float, name, SLEEF_FLOAT(name, ulp))

SLEEF_UNARY(acos)
SLEEF_UNARY(acosh)
SLEEF_UNARY(asin)
SLEEF_UNARY(asinh)
SLEEF_UNARY(atan)
SLEEF_UNARY(atanh)
SLEEF_UNARY(cbrt)
SLEEF_UNARY(cos)
SLEEF_UNARY(cosh)
SLEEF_UNARY(exp)
SLEEF_UNARY(exp2)
SLEEF_UNARY(expm1)
SLEEF_UNARY(log)
SLEEF_UNARY(log10)
SLEEF_UNARY(log1p)
SLEEF_UNARY(log2)
SLEEF_UNARY(sin)
SLEEF_UNARY(sinh)
SLEEF_UNARY(tan)
SLEEF_UNARY(tanh)
SLEEF_UNARY(tgamma)
SLEEF_BINARY(atan2, u10)
SLEEF_BINARY(hypot, u05)
SLEEF_BINARY(pow, u10)

}  // namespace householder::HWY_NAMESPACE::maths
HWY_AFTER_NAMESPACE();

#endif
