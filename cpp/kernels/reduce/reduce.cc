// The inner loops of sums, extrema and dot products, for each instruction set.
#include "binding/registry.h"
#include "kernels/reduce/traversal.h"
#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/reduce/reduce.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace householder::HWY_NAMESPACE {

// The total of `term(i)` for i below `count`. The compiler keeps the totals in vector registers.
template <typename Op, typename Term>
HWY_INLINE typename Op::Total totalOf(Int count, const Term& term) {
  std::array<typename Op::Total, kTotalsPerRun> totals;
  totals.fill(Op::identity());
  const auto take = [&](Int first, Int width) {
#pragma GCC unroll 4
    for (Int i = 0; i < width; ++i) totals[i] = Op::combine(totals[i], term(first + i));
  };
  Int first = 0;
  for (; first + kTotalsPerRun <= count; first += kTotalsPerRun) take(first, kTotalsPerRun);
  take(first, count - first);
  for (Int half = kTotalsPerRun / 2; half > 0; half /= 2) {
    for (Int i = 0; i < half; ++i) totals[i] = Op::combine(totals[i], totals[i + half]);
  }
  return totals[0];
}

template <typename T, typename Op>
struct LoopsOf {
  using Total = typename Op::Total;
  static constexpr bool kIsCentred = std::is_same_v<Op, Squares<T>>;

  static Total term(T value, [[maybe_unused]] Deviation<T> deviation, [[maybe_unused]] Int column) {
    if constexpr (kIsCentred) {
      return Op::term(value, deviation.scale, deviation.centres[column]);
    } else {
      return Op::term(value);
    }
  }

  HWY_FLATTEN static Total run(const T* values, Int count, Deviation<T> deviation) {
    return totalOf<Op>(count, [&](Int i) { return term(values[i], deviation, 0); });
  }

  HWY_FLATTEN static void each(const T* values, Int count, Deviation<T> deviation,
                               Total* HWY_RESTRICT totals) {
    for (Int j = 0; j < count; ++j)
      totals[j] = Op::combine(totals[j], term(values[j], deviation, j));
  }

  static void merge(Total* HWY_RESTRICT totals, const Total* others, Int count) {
    for (Int j = 0; j < count; ++j) totals[j] = Op::combine(totals[j], others[j]);
  }

  static void reduce(Call& call) {
    runReduction<T, Total>(call, {Op::identity(), run, each, merge}, kIsCentred);
  }
};

template <typename T>
void reduceAs(Call& call, Reduction kind) {
  if (kind == Reduction::Sum) return LoopsOf<T, Sum<T>>::reduce(call);
  if (kind == Reduction::Product) return runProduct<T>(call);
  if (kind == Reduction::AbsMin) return LoopsOf<T, AbsExtreme<T, false>>::reduce(call);
  if (kind == Reduction::AbsMax) return LoopsOf<T, AbsExtreme<T, true>>::reduce(call);
  if constexpr (!kIsComplex<T>) {
    if (kind == Reduction::Min) return LoopsOf<T, Extreme<T, false>>::reduce(call);
    if (kind == Reduction::Max) return LoopsOf<T, Extreme<T, true>>::reduce(call);
  }
  if constexpr (kIsFloating<T>) {
    if (kind == Reduction::AbsSum) return LoopsOf<T, AbsSum<T>>::reduce(call);
    if (kind == Reduction::Squares) return LoopsOf<T, Squares<T>>::reduce(call);
  }
  throw Failure::argument("the dtype has no such reduction");
}

// reduce(dtype, kind, a, whole, totals), and for Squares also (scale, centres).
void reduce(Call& call) {
  const DType dtype = call.dtype();
  const auto kind = static_cast<Reduction>(call.integer("kind", 0));
  withType(dtype, [&](auto zero) { reduceAs<decltype(zero)>(call, kind); });
}

template <typename T>
HWY_FLATTEN Wide<T> dotOfRuns(const T* x, const T* y, Int count, bool conjugated) {
  return totalOf<Sum<T>>(count, [&](Int i) {
    const Wide<T> left(x[i]);
    return times(kIsComplex<T> && conjugated ? conjugate(left) : left, Wide<T>(y[i]));
  });
}

// dot(dtype, x, y, conjugate, total) conjugates x if asked.
void dot(Call& call) {
  withType(call.dtype(), [&](auto zero) { runDot<decltype(zero)>(call, dotOfRuns); });
}

}  // namespace householder::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace householder {
namespace {

HWY_EXPORT(reduce);
HWY_EXPORT(dot);

const Registration reduceRoutine("reduce", [](Call& call) { HWY_DYNAMIC_DISPATCH(reduce)(call); });
const Registration dotRoutine("dot", [](Call& call) { HWY_DYNAMIC_DISPATCH(dot)(call); });

}  // namespace
}  // namespace householder
#endif
