// Plain loops, which the compiler vectorizes.
#include "kernels/arrays/mask_loops.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/failure.h"
#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/arrays/mask_loops.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace householder::HWY_NAMESPACE {
namespace {
using arrays::Mask;
using arrays::Relation;

template <typename T>
HWY_INLINE bool isEqual(T x, T y) {
  if constexpr (std::is_same_v<T, Int128>) {
    return x.low == y.low && x.high == y.high;
  } else {
    return x == y;
  }
}

template <typename T>
HWY_INLINE bool isAtMost(T x, T y) {
  if constexpr (kIsFloating<T>) {
    return x <= y;
  } else {
    return !isLess(y, x);
  }
}

template <typename T>
HWY_INLINE bool isFinite(T x) {
  if constexpr (kIsComplex<T>) {
    return isFinite(x.real()) && isFinite(x.imag());
  } else {
    return std::abs(x) <= std::numeric_limits<T>::max();
  }
}

template <typename T>
HWY_INLINE bool isBelow(T x, T y) {
  return isLess(x, y);
}

template <typename T>
HWY_INLINE bool isUnequal(T x, T y) {
  return !isEqual(x, y);
}

template <typename T>
HWY_INLINE bool isFirstFinite(T x, T /*y*/) {
  return isFinite(x);
}

HWY_INLINE bool areBoth(std::int8_t x, std::int8_t y) { return x != 0 && y != 0; }
HWY_INLINE bool isEither(std::int8_t x, std::int8_t y) { return x != 0 || y != 0; }

template <typename T, bool (*holds)(T, T)>
void markWhere(const Dense<T> a, const Dense<T> b, const Mask out) {
  for (Int j = 0; j < out.cols; ++j) {
    const T* x = a.column(j);
    const T* y = b.column(j);
    std::int8_t* HWY_RESTRICT marks = out.column(j);
    for (Int i = 0; i < out.rows; ++i) marks[i] = holds(x[i], y[i]) ? 1 : 0;
  }
}

template <typename T>
void mark(Relation relation, Dense<T> a, Dense<T> b, Mask out) {
  if (relation == Relation::Equal) return markWhere<T, isEqual<T>>(a, b, out);
  if (relation == Relation::Unequal) return markWhere<T, isUnequal<T>>(a, b, out);
  if constexpr (!kIsComplex<T>) {
    if (relation == Relation::Less) return markWhere<T, isBelow<T>>(a, b, out);
    if (relation == Relation::AtMost) return markWhere<T, isAtMost<T>>(a, b, out);
  }
  if constexpr (kIsFloating<T>) {
    if (relation == Relation::Finite) return markWhere<T, isFirstFinite<T>>(a, b, out);
  }
  if constexpr (sizeof(T) == 1) {
    if (relation == Relation::Both) return markWhere<T, areBoth>(a, b, out);
    if (relation == Relation::Either) return markWhere<T, isEither>(a, b, out);
  }
  throw Failure::argument("the dtype lacks the relation");
}

template <typename T>
void choose(const Mask mask, const Dense<T> a, const Dense<T> b, const Dense<T> out) {
  for (Int j = 0; j < out.cols; ++j) {
    const std::int8_t* marks = mask.column(j);
    const T* x = a.column(j);
    const T* y = b.column(j);
    T* chosen = out.column(j);
    for (Int i = 0; i < out.rows; ++i) {
      // Reading both spares a branch.
      const T ifMarked = x[i];
      const T otherwise = y[i];
      chosen[i] = marks[i] != 0 ? ifMarked : otherwise;
    }
  }
}

// A run has at most kLongestRun elements.
template <typename T>
double countDown(const T* values, Int count, Deviation<T> /*deviation*/) {
  std::conditional_t<sizeof(T) <= 2, std::uint16_t, std::uint32_t> total = 0;
  for (Int i = 0; i < count; ++i) total += isEqual(values[i], T{}) ? 0 : 1;
  return total;
}

template <typename T>
void countAcross(const Strided<T>& a, Deviation<T> /*deviation*/, double* HWY_RESTRICT totals) {
  const Int cols = a.cols;
  std::fill_n(totals, cols, 0);
  for (Int i = 0; i < a.rows; ++i) {
    const T* row = &a(i, 0);
    for (Int j = 0; j < cols; ++j) totals[j] += static_cast<int>(isUnequal(row[j], T{}));
  }
}

void addCounts(double* HWY_RESTRICT totals, const double* others, Int count) {
  for (Int j = 0; j < count; ++j) totals[j] += others[j];
}

template <typename... T>
constexpr arrays::MaskLoopTables tablesOf(const std::tuple<arrays::MaskLoops<T>...>& /*empty*/) {
  return {arrays::MaskLoops<T>{mark<T>, choose<T>, {countDown<T>, countAcross<T>, addCounts}}...};
}

}  // namespace

const arrays::MaskLoopTables* maskTables() {
  static constexpr arrays::MaskLoopTables kTables = tablesOf(arrays::MaskLoopTables{});
  return &kTables;
}

}  // namespace householder::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace householder {
HWY_EXPORT(maskTables);

const arrays::MaskLoopTables& arrays::maskLoopTables() {
  return *HWY_DYNAMIC_DISPATCH(maskTables)();
}
}  // namespace householder
#endif
