#include "kernels/reduce/loops.h"

#include <algorithm>
#include <array>

#include "kernels/reduce/pairwise.h"
#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/reduce/loops.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "kernels/reduce/real_loops-inl.h"

HWY_BEFORE_NAMESPACE();
namespace householder::HWY_NAMESPACE {
namespace {

// The total of `term(i)` for i below `count`. The compiler vectorizes this where it can.
template <typename Op, typename Term>
HWY_INLINE typename Op::Total totalOf(Int count, const Term& term) {
  std::array<typename Op::Total, kTotalsPerRun> totals;
  totals.fill(Op::identity());
  const auto take = [&](Int first, Int width) {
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

// The loops for complex numbers and integers.
template <typename T, typename Op>
struct PlainLoops {
  using Total = typename Op::Total;

  HWY_FLATTEN static Total down(const T* values, Int count, Deviation<T> deviation) {
    return totalOf<Op>(count, [&](Int i) { return termOf<Op>(values[i], deviation, 0); });
  }

  HWY_FLATTEN static void across(const Strided<T>& a, Deviation<T> deviation,
                                 Total* HWY_RESTRICT totals) {
    const Int cols = a.cols;
    std::fill_n(totals, cols, Op::identity());
    for (Int i = 0; i < a.rows; ++i) {
      const T* row = &a(i, 0);
      for (Int j = 0; j < cols; ++j) {
        totals[j] = Op::combine(totals[j], termOf<Op>(row[j], deviation, j));
      }
    }
  }
};

template <typename Op>
void merge(typename Op::Total* HWY_RESTRICT totals, const typename Op::Total* others, Int count) {
  for (Int j = 0; j < count; ++j) totals[j] = Op::combine(totals[j], others[j]);
}

template <typename T, typename Op>
constexpr Loops<T, typename Op::Total> loopsOf() {
  using Of = std::conditional_t<std::is_floating_point_v<T>, RealLoops<T, Op>, PlainLoops<T, Op>>;
  return {Of::down, Of::across, merge<Op>};
}

template <typename T>
HWY_FLATTEN Wide<T> innerProduct(const T* x, const T* y, Int count,
                                 [[maybe_unused]] bool conjugatesX) {
  if constexpr (std::is_floating_point_v<T>) {
    return RealLoops<T, Sum<T>>::innerProduct(x, y, count);
  } else {
    return totalOf<Sum<T>>(count, [&](Int i) {
      const Wide<T> left(x[i]);
      return times(kIsComplex<T> && conjugatesX ? conjugate(left) : left, Wide<T>(y[i]));
    });
  }
}

template <typename T>
constexpr LoopTable<T> tableOf(const LoopTable<T>& /*empty*/) {
  LoopTable<T> table{};
  table.sum = loopsOf<T, Sum<T>>();
  table.absMin = loopsOf<T, AbsExtreme<T, false>>();
  table.absMax = loopsOf<T, AbsExtreme<T, true>>();
  table.innerProduct = innerProduct<T>;
  if constexpr (!kIsComplex<T>) {
    table.min = loopsOf<T, Extreme<T, false>>();
    table.max = loopsOf<T, Extreme<T, true>>();
  }
  if constexpr (kIsFloating<T>) {
    table.absSum = loopsOf<T, AbsSum<T>>();
    table.squares = loopsOf<T, Squares<T>>();
  }
  return table;
}

template <typename... Tables>
constexpr LoopTables tablesOf(const std::tuple<Tables...>& /*empty*/) {
  return {tableOf(Tables{})...};
}

}  // namespace

const LoopTables* loopTables() {
  static constexpr LoopTables kTables = tablesOf(LoopTables{});
  return &kTables;
}

}  // namespace householder::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace householder {

HWY_EXPORT(loopTables);

const LoopTables& reductionLoops() { return *HWY_DYNAMIC_DISPATCH(loopTables)(); }

}  // namespace householder
#endif
