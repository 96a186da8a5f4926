// The loops of reductions for float32 and float64, on vectors of doubles. The order of their
// operations does not depend on the vectors' width.
#if defined(HOUSEHOLDER_REDUCE_REAL_LOOPS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef HOUSEHOLDER_REDUCE_REAL_LOOPS_INL_H
#undef HOUSEHOLDER_REDUCE_REAL_LOOPS_INL_H
#else
#define HOUSEHOLDER_REDUCE_REAL_LOOPS_INL_H
#endif

#include <hwy/highway.h>

#include "kernels/reduce/loops.h"
#include "kernels/reduce/pairwise.h"

HWY_BEFORE_NAMESPACE();
namespace householder::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

template <typename T, typename Op>
class RealLoops {
 public:
  static double down(const T* values, Int count, Deviation<T> deviation) {
    const V centre = all(kIsCentred ? deviation.centres[0] : 0);
    return totalOf(
        count, [&](Int i) HWY_ATTR { return term(load(values + i), deviation.scale, centre); },
        [&](Int i) { return termOf<Op>(values[i], deviation, 0); });
  }

  static double innerProduct(const T* x, const T* y, Int count) {
    return totalOf(
        count, [&](Int i) HWY_ATTR { return load(x + i) * load(y + i); },
        [&](Int i) { return double{x[i]} * y[i]; });
  }

  static void across(const Strided<T>& a, Deviation<T> deviation, double* totals) {
    Int j = 0;
    for (; j + 4 * kLanes <= a.cols; j += 4 * kLanes) acrossVectors<4>(a, j, deviation, totals);
    // The last vector overlaps the one before.
    for (; j < a.cols && a.cols >= kLanes; j += kLanes) {
      acrossVectors<1>(a, std::min(j, a.cols - kLanes), deviation, totals);
    }
    for (; j < a.cols; ++j) {
      double total = Op::identity();
      for (Int i = 0; i < a.rows; ++i)
        total = Op::combine(total, termOf<Op>(a(i, j), deviation, j));
      totals[j] = total;
    }
  }

 private:
  // The widest vector.
  static constexpr Int kGroup = 8;
  using D = hn::CappedTag<double, kGroup>;
  using V = hn::Vec<D>;
  static constexpr Int kLanes = hn::MaxLanes(D());

  template <typename... Others>
  static constexpr bool kIsOneOf = (std::is_same_v<Op, Others> || ...);
  static constexpr bool kIsCentred = kIsOneOf<Squares<T>>;
  static constexpr bool kIsMin = kIsOneOf<Extreme<T, false>, AbsExtreme<T, false>>;
  static constexpr bool kIsMax = kIsOneOf<Extreme<T, true>, AbsExtreme<T, true>>;

  static HWY_INLINE V all(double value) { return hn::Set(D(), value); }
  static HWY_INLINE V load(const double* at) { return hn::LoadU(D(), at); }
  static HWY_INLINE V load(const float* at) {
    return hn::PromoteTo(D(), hn::LoadU(hn::Rebind<float, D>(), at));
  }

  static HWY_INLINE V term(V x, [[maybe_unused]] double scale, [[maybe_unused]] V centre) {
    if constexpr (kIsCentred) {
      const V deviation = x * all(scale) - centre;
      return deviation * deviation;
    }
    return kIsOneOf<AbsSum<T>, AbsExtreme<T, false>, AbsExtreme<T, true>> ? hn::Abs(x) : x;
  }

  // a if it is strictly the better, and otherwise b.
  static HWY_INLINE V better(V a, V b) {
#if HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX2
    return kIsMin ? hn::Min(a, b) : hn::Max(a, b);
#else
    return hn::IfThenElse(kIsMin ? hn::Lt(a, b) : hn::Gt(a, b), a, b);
#endif
  }

  // An extremum is found as in `lesser`. A maximum is negative only if both selections are.
  static HWY_INLINE V combine(V a, V b) {
    if constexpr (!kIsMin && !kIsMax) return a + b;
    const V first = better(a, b);
    const V second = better(b, a);
    const V either = hn::Or(first, second);
    return kIsMin ? either : hn::Xor(either, hn::And(hn::Xor(first, second), all(-0.0)));
  }

  template <typename Terms, typename Term>
  static HWY_INLINE double totalOf(Int count, const Terms& termsAt, const Term& termAt) {
    constexpr Int kVectors = kTotalsPerRun / kLanes;
    V totals[kVectors];
    for (V& total : totals) total = all(Op::identity());
    Int i = 0;
    for (; i + kTotalsPerRun <= count; i += kTotalsPerRun) {
#pragma GCC unroll 8
      for (Int v = 0; v < kVectors; ++v) totals[v] = combine(totals[v], termsAt(i + v * kLanes));
    }
    const Int grouped = count - count % kGroup;
#pragma GCC unroll 8
    for (Int v = 0; v < kVectors; ++v) {
      if (i + v * kLanes < grouped) totals[v] = combine(totals[v], termsAt(i + v * kLanes));
    }
    double lanes[kLanes];
    hn::StoreU(folded<kVectors / 2>(totals), D(), lanes);
    double rest = Op::identity();
    for (i = grouped; i < count; ++i) rest = Op::combine(rest, termAt(i));
    return Op::combine(folded<kLanes / 2>(lanes), rest);
  }

  static HWY_INLINE double combine(double a, double b) { return Op::combine(a, b); }

  // Combines the upper half of the values with the lower, until one is left.
  template <Int Half, typename Value>
  static HWY_INLINE Value folded(Value* values) {
    if constexpr (Half == 0) {
      return values[0];
    } else {
      for (Int k = 0; k < Half; ++k) values[k] = combine(values[k], values[k + Half]);
      return folded<Half / 2>(values);
    }
  }

  template <Int Vectors>
  static HWY_INLINE void acrossVectors(const Strided<T> a, Int left, Deviation<T> deviation,
                                       double* totals) {
    V sums[Vectors];
    V centres[Vectors];
    for (Int v = 0; v < Vectors; ++v) {
      sums[v] = all(Op::identity());
      centres[v] = kIsCentred ? load(deviation.centres + left + v * kLanes) : all(0);
    }
    for (Int i = 0; i < a.rows; ++i) {
      const T* row = a.data + i * a.rowStride + left;
#pragma GCC unroll 4
      for (Int v = 0; v < Vectors; ++v) {
        sums[v] = combine(sums[v], term(load(row + v * kLanes), deviation.scale, centres[v]));
      }
    }
    for (Int v = 0; v < Vectors; ++v) hn::StoreU(sums[v], D(), totals + left + v * kLanes);
  }
};

}  // namespace householder::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
