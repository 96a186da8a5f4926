// The operations on float32 and float64. lib/ops/elementwise/reals.ts must agree with them.
#include <algorithm>
#include <cmath>
#include <limits>

#include "kernels/elementwise/operations.h"
#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/elementwise/reals.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "simd/exp_log-inl.h"
#include "simd/maths-inl.h"

HWY_BEFORE_NAMESPACE();
namespace householder::HWY_NAMESPACE {
namespace {
namespace hn = hwy::HWY_NAMESPACE;
using elementwise::Block;
using elementwise::Op;
using elementwise::Operand;

template <typename T>
struct Reals {
  using Tag = maths::Tag<T>;
  using V = maths::Vector<T>;
  using Exact = long double (*)(long double);

  static constexpr bool kIsSingle = std::is_same_v<T, float>;
  static constexpr T kInfinity = std::numeric_limits<T>::infinity();
  static constexpr Int kLanes = hn::MaxLanes(Tag());

  // Beyond these magnitudes SLEEF overflows too soon or loses its accuracy.
  static constexpr T kExpLimit = kIsSingle ? 88 : 709;
  static constexpr T kSquareLimit = kIsSingle ? 1e19 : 1e154;
  static constexpr T kLog1pLimit = kIsSingle ? 1e37 : 1e307;
  static constexpr T kGammaLimit = kIsSingle ? 28 : 160;

  static HWY_INLINE V all(T value) { return hn::Set(Tag(), value); }

  // One column of an operand. A repeated one is read from a single vector, again and again.
  class Column {
   public:
    HWY_INLINE Column(const Operand& operand, Int j, T* spare)
        : first_(operand.isRepeated ? spare : operand.column<T>(j)),
          indexMask_(operand.isRepeated ? 0 : -1) {
      if (operand.isRepeated) hn::StoreU(all(*operand.column<T>(j)), Tag(), spare);
    }

    HWY_INLINE V operator[](Int i) const { return hn::LoadU(Tag(), first_ + (i & indexMask_)); }

   private:
    const T* first_;
    Int indexMask_;
  };

  // For columns of at least one vector. The first and last vectors overlap the aligned ones between
  // them, and are stored after those because `out` may be an operand.
  template <typename Function>
  static HWY_INLINE void map(const Block block, Function function) {
    constexpr Int kLeastAlignedRows = 16 * kLanes;
    alignas(sizeof(V)) T spares[3][kLanes];
    const Int end = block.rows - kLanes;
    for (Int j = 0; j < block.cols; ++j) {
      const Column a(block.operands[0], j, spares[0]);
      const Column b(block.operands[1], j, spares[1]);
      const Column c(block.operands[2], j, spares[2]);
      T* out = block.out.column<T>(j);
      const auto toBoundary = (0 - reinterpret_cast<std::uintptr_t>(out)) % sizeof(V) / sizeof(T);
      const Int start = block.rows < kLeastAlignedRows ? 0 : static_cast<Int>(toBoundary);
      const V last = function(a[end], b[end], c[end]);
      const V first = start > 0 ? function(a[0], b[0], c[0]) : last;
      for (Int i = start; i < end; i += kLanes) {
        hn::StoreU(function(a[i], b[i], c[i]), Tag(), out + i);
      }
      if (start > 0) hn::StoreU(first, Tag(), out);
      hn::StoreU(last, Tag(), out + end);
    }
  }

  template <V (*function)(V)>
  static void unary(const Block& block) {
    map(block, [](V x, V, V) HWY_ATTR { return function(x); });
  }

  template <V (*function)(V, V)>
  static void binary(const Block& block) {
    map(block, [](V x, V y, V) HWY_ATTR { return function(x, y); });
  }

  // `results`, with `exact(x, y)` in the lanes where `isWrong` holds.
  template <typename Function>
  static HWY_NOINLINE V patched(V results, hn::Mask<Tag> isWrong, V x, V y, Function exact) {
    T lanes[3][kLanes];
    hn::StoreU(hn::IfThenElseZero(isWrong, all(1)), Tag(), lanes[0]);
    hn::StoreU(x, Tag(), lanes[1]);
    hn::StoreU(y, Tag(), lanes[2]);
    for (Int i = 0; i < kLanes; ++i) {
      if (lanes[0][i] != 0) lanes[0][i] = static_cast<T>(exact(lanes[1][i], lanes[2][i]));
    }
    return hn::IfThenElse(isWrong, hn::LoadU(Tag(), lanes[0]), results);
  }

  template <T (*function)(T, T)>
  static V eachLane(V x, V y) {
    return patched(x, hn::FirstN(Tag(), kLanes), x, y, function);
  }

  // `function` from `least` to `most`, and the C library outside.
  template <V (*function)(V)>
  static void within(const Block& block, T least, T most, Exact exact) {
    map(block, [=](V x, V, V) HWY_ATTR {
      const V results = function(x);
      const auto outside = hn::Or(hn::Lt(x, all(least)), hn::Gt(x, all(most)));
      if (HWY_LIKELY(hn::AllFalse(Tag(), outside))) return results;
      return patched(results, outside, x, x, [=](T value, T) { return exact(value); });
    });
  }

  template <V (*function)(V)>
  static void upTo(const Block& block, T most, Exact exact) {
    within<function>(block, -kInfinity, most, exact);
  }

  template <V (*function)(V)>
  static void upToMagnitude(const Block& block, T most, Exact exact) {
    within<function>(block, -most, most, exact);
  }

  static V pow(V x, V p) {
    const V results = maths::pow(x, p);
    const auto overflowed = hn::IsInf(results);
    if (HWY_LIKELY(hn::AllFalse(Tag(), overflowed))) return results;
    return patched(results, overflowed, x, p,
                   [](T base, T power) { return std::pow(base, power); });
  }

  // Highway's portable rounding loses the sign of zero, and its multiply-add rounds twice.
#if SLEEF_IS_SCALAR
  static V ceil(V x) { return all(std::ceil(hn::GetLane(x))); }
  static V floor(V x) { return all(std::floor(hn::GetLane(x))); }
  static V trunc(V x) { return all(std::trunc(hn::GetLane(x))); }
  static V roundTiesEven(V x) { return all(std::nearbyint(hn::GetLane(x))); }
  static V mulAdd(V x, V a, V b) {
    return all(std::fma(hn::GetLane(x), hn::GetLane(a), hn::GetLane(b)));
  }
#else
  static V ceil(V x) { return hn::Ceil(x); }
  static V floor(V x) { return hn::Floor(x); }
  static V trunc(V x) { return hn::Trunc(x); }
  static V roundTiesEven(V x) { return hn::Round(x); }
  static V mulAdd(V x, V a, V b) { return hn::MulAdd(x, a, b); }
#endif

  static V add(V x, V y) { return hn::Add(x, y); }
  static V sub(V x, V y) { return hn::Sub(x, y); }
  static V mul(V x, V y) { return hn::Mul(x, y); }
  static V div(V x, V y) { return hn::Div(x, y); }
  static V copy(V x) { return x; }
  static V neg(V x) { return hn::Neg(x); }
  static V abs(V x) { return hn::Abs(x); }
  static V sqrt(V x) { return hn::Sqrt(x); }
  static V signum(V x) { return hn::IfThenElse(hn::IsNaN(x), x, hn::CopySign(all(1), x)); }

  // JavaScript does not keep the sign of a NaN, so here too it counts as positive.
  static V copysign(V x, V sign) {
    return hn::CopySign(x, hn::IfThenZeroElse(hn::IsNaN(sign), sign));
  }

  static V round(V x) {
    const V whole = trunc(x);
    const V next = add(whole, hn::CopySign(all(1), x));
    return hn::IfThenElse(hn::Ge(abs(sub(x, whole)), all(0.5)), next, whole);
  }

  static V clamp(V x, V lo, V hi) {
    return hn::IfThenElse(hn::Lt(x, lo), lo, hn::IfThenElse(hn::Gt(x, hi), hi, x));
  }

  // As Math.min and Math.max: NaN wins, and -0 is less than 0.
  static V minimum(V x, V y) {
    const V lesser = hn::IfThenElse(hn::Or(hn::Lt(x, y), hn::IsNaN(x)), x, y);
    return hn::IfThenElse(hn::Eq(x, y), hn::Or(x, y), lesser);
  }
  static V maximum(V x, V y) { return neg(minimum(neg(x), neg(y))); }

  static T nextUp(T x, T) { return std::nextafter(x, kInfinity); }

  static T divEuclid(T x, T d) {
    const T quotient = std::trunc(x / d);
    return std::fmod(x, d) < 0 ? quotient - std::copysign(T{1}, d) : quotient;
  }

  static T remEuclid(T x, T d) {
    const T remainder = std::fmod(x, d);
    return remainder < 0 ? remainder + std::abs(d) : remainder;
  }

  static HWY_NOINLINE void applyToLongColumns(Op op, const Block& block) {
    // clang-format off
    switch (op) {
      case Op::Add: return binary<add>(block);
      case Op::Sub: return binary<sub>(block);
      case Op::Mul: case Op::MulReal: return binary<mul>(block);
      case Op::Div: case Op::DivReal: return binary<div>(block);
      case Op::Neg: return unary<neg>(block);
      case Op::Copy: return unary<copy>(block);
      case Op::Abs: return unary<abs>(block);
      case Op::Ceil: return unary<ceil>(block);
      case Op::Clamp: return map(block, clamp);
      case Op::Copysign: return binary<copysign>(block);
      case Op::Floor: return unary<floor>(block);
      case Op::Maximum: return binary<maximum>(block);
      case Op::Minimum: return binary<minimum>(block);
      case Op::MulAdd: return map(block, mulAdd);
      case Op::Round: return unary<round>(block);
      case Op::RoundTiesEven: return unary<roundTiesEven>(block);
      case Op::Signum: return unary<signum>(block);
      case Op::Trunc: return unary<trunc>(block);
      case Op::Sqrt: return unary<sqrt>(block);
      case Op::Acos: return unary<maths::acos>(block);
      case Op::Acosh: return upTo<maths::acosh>(block, kSquareLimit, acoshl);
      case Op::Asin: return unary<maths::asin>(block);
      case Op::Asinh: return upToMagnitude<maths::asinh>(block, kSquareLimit, asinhl);
      case Op::Atan: return unary<maths::atan>(block);
      case Op::Atan2: return binary<maths::atan2>(block);
      case Op::Atanh: return unary<maths::atanh>(block);
      case Op::Cbrt: return unary<maths::cbrt>(block);
      case Op::Cos: return unary<maths::cos>(block);
      case Op::Cosh: return upToMagnitude<maths::cosh>(block, kExpLimit, coshl);
      case Op::DivEuclid: return binary<eachLane<divEuclid>>(block);
      case Op::Exp: return upTo<maths::quickExp<T>>(block, kExpLimit, expl);
      case Op::Exp2: return unary<maths::exp2>(block);
      case Op::ExpM1: return upTo<maths::expm1>(block, kExpLimit, expm1l);
      case Op::Gamma: return upToMagnitude<maths::tgamma>(block, kGammaLimit, tgammal);
      case Op::Hypot: return binary<maths::hypot>(block);
      case Op::Ln: return unary<maths::quickLog<T>>(block);
      case Op::Ln1p: return upTo<maths::log1p>(block, kLog1pLimit, log1pl);
      case Op::Log10: return unary<maths::log10>(block);
      case Op::Log2: return unary<maths::log2>(block);
      case Op::NextUp: return binary<eachLane<nextUp>>(block);
      case Op::Pow: return binary<pow>(block);
      case Op::RemEuclid: return binary<eachLane<remEuclid>>(block);
      case Op::Sin: return unary<maths::sin>(block);
      case Op::Sinh: return upToMagnitude<maths::sinh>(block, kExpLimit, sinhl);
      case Op::Tan: return unary<maths::tan>(block);
      case Op::Tanh: return unary<maths::quickTanh<T>>(block);
      default: elementwise::refuseOperation();
    }
    // clang-format on
  }

  static void apply(Op op, const Block& block) {
    if (block.rows >= kLanes) return applyToLongColumns(op, block);
    T padded[3][kLanes] = {};
    const auto operand = [&](Int k) {
      return Operand{reinterpret_cast<std::byte*>(padded[k]), 0, false};
    };
    for (Int j = 0; j < block.cols; ++j) {
      for (Int k = 0; k < 3; ++k) {
        const Operand& from = block.operands[k];
        for (Int i = 0; i < block.rows; ++i)
          padded[k][i] = from.column<T>(j)[from.isRepeated ? 0 : i];
      }
      applyToLongColumns(op, {operand(0), {operand(0), operand(1), operand(2)}, kLanes, 1});
      std::copy_n(padded[0], block.rows, block.out.column<T>(j));
    }
  }
};

}  // namespace

void applyRealOperation(DType dtype, Op op, const Block& block) {
  (dtype == DType::Float32 ? Reals<float>::apply : Reals<double>::apply)(op, block);
}

}  // namespace householder::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace householder {
HWY_EXPORT(applyRealOperation);

void elementwise::applyToReals(DType dtype, Op op, const Block& block) {
  HWY_DYNAMIC_DISPATCH(applyRealOperation)(dtype, op, block);
}
}  // namespace householder
#endif
