#include "factor/columns.h"

#include <utility>

#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "factor/columns.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace householder::factor::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// Independent sums, enough to hide the latency of a multiply-add.
constexpr Int kUnroll = 4;

// Does as many whole groups of `kCount` vectors as fit from row `top`, and returns the next row.
template <Int kCount, typename D, typename T>
HWY_INLINE Int subtractRows(D d, Int top, const Strided<T>& a, const T* x, T* y, T divisor) {
  constexpr Int kLanes = hn::MaxLanes(D());
  const auto [data, rows, cols, rowStride, colStride] = a;
  for (; top + kCount * kLanes <= rows; top += kCount * kLanes) {
    hn::Vec<D> sums[kCount];
    for (Int v = 0; v < kCount; ++v) sums[v] = hn::LoadU(d, y + top + v * kLanes);
    for (Int j = 0; j < cols; ++j) {
      const auto factor = hn::Set(d, x[j]);
      const T* column = data + top + j * colStride;
      for (Int v = 0; v < kCount; ++v) {
        sums[v] = hn::NegMulAdd(hn::LoadU(d, column + v * kLanes), factor, sums[v]);
      }
    }
    if (divisor != 1) {
      for (Int v = 0; v < kCount; ++v) sums[v] = hn::Div(sums[v], hn::Set(d, divisor));
    }
    for (Int v = 0; v < kCount; ++v) hn::StoreU(sums[v], d, y + top + v * kLanes);
  }
  return top;
}

template <typename T>
void subtractProduct(const Strided<T>& a, const T* x, T* y, T divisor) {
  const hn::ScalableTag<T> d;
  Int top = subtractRows<kUnroll>(d, 0, a, x, y, divisor);
  top = subtractRows<1>(d, top, a, x, y, divisor);
  top = subtractRows<1>(hn::CappedTag<T, 4>(), top, a, x, y, divisor);
  top = subtractRows<1>(hn::CappedTag<T, 2>(), top, a, x, y, divisor);
  subtractRows<1>(hn::CappedTag<T, 1>(), top, a, x, y, divisor);
}

// Does as many whole groups of `kCount` columns as fit from `left`, and returns the next column.
template <Int kCount, typename T>
HWY_INLINE Int projectColumns(Int left, const Strided<T>& a, const T* y, T* x) {
  const hn::ScalableTag<T> d;
  constexpr Int kLanes = hn::MaxLanes(d);
  constexpr Int kDepth = std::min(kUnroll, 2 * kUnroll / kCount);
  const auto [data, rows, cols, rowStride, colStride] = a;
  for (; left + kCount <= cols; left += kCount) {
    const T* first = data + left * colStride;
    hn::Vec<decltype(d)> sums[kCount * kDepth];
    for (auto& sum : sums) sum = hn::Zero(d);
    Int top = 0;
    for (; top + kDepth * kLanes <= rows; top += kDepth * kLanes) {
      for (Int v = 0; v < kDepth; ++v) {
        const auto factor = hn::LoadU(d, y + top + v * kLanes);
        for (Int j = 0; j < kCount; ++j) {
          const auto column = hn::LoadU(d, first + j * colStride + top + v * kLanes);
          sums[j * kDepth + v] = hn::MulAdd(column, factor, sums[j * kDepth + v]);
        }
      }
    }
    for (Int j = 0; j < kCount; ++j) {
      const T* column = first + j * colStride;
      auto sum = sums[j * kDepth];
      for (Int v = 1; v < kDepth; ++v) sum = hn::Add(sum, sums[j * kDepth + v]);
      Int i = top;
      for (; i + kLanes <= rows; i += kLanes) {
        sum = hn::MulAdd(hn::LoadU(d, column + i), hn::LoadU(d, y + i), sum);
      }
      T rest = 0;
      for (; i < rows; ++i) rest += column[i] * y[i];
      x[left + j] = hn::GetLane(hn::SumOfLanes(d, sum)) + rest;
    }
  }
  return left;
}

template <typename T>
void project(const Strided<T>& a, const T* y, T* x) {
  Int left = projectColumns<kUnroll>(0, a, y, x);
  left = projectColumns<2>(left, a, y, x);
  projectColumns<1>(left, a, y, x);
}

template <typename T>
Int positionOfLargest(const T* x, Int count) {
  const hn::ScalableTag<T> d;
  constexpr Int kLanes = hn::MaxLanes(d);
  Int position = 0;
  if (count < 2 * kLanes) {
    for (Int i = 1; i < count; ++i)
      position = std::abs(x[i]) > std::abs(x[position]) ? i : position;
    return position;
  }
  // The last vector overlaps the one before.
  const Int last = count - kLanes;
  auto largest = hn::Abs(hn::LoadU(d, x + last));
  for (Int i = 0; i < last; i += kLanes) largest = hn::Max(largest, hn::Abs(hn::LoadU(d, x + i)));
  largest = hn::MaxOfLanes(d, largest);
  for (Int i = 0; i < count; i += kLanes) {
    const Int start = std::min(i, last);
    const Int lane = hn::FindFirstTrue(d, hn::Eq(hn::Abs(hn::LoadU(d, x + start)), largest));
    if (lane >= 0) return start + lane;
  }
  return position;
}

template <typename T>
T largestMagnitude(const T* x, Int count) {
  const hn::ScalableTag<T> d;
  constexpr Int kLanes = hn::MaxLanes(d);
  // A sum of magnitudes is NaN only if one of them is, which a vector maximum need not show.
  T largest = 0;
  T sum = 0;
  if (count < kLanes) {
    for (Int i = 0; i < count; ++i) {
      largest = std::max(largest, std::abs(x[i]));
      sum += std::abs(x[i]);
    }
  } else {
    // The last vector overlaps the one before.
    auto tops = hn::Abs(hn::LoadU(d, x + count - kLanes));
    auto sums = tops;
    for (Int i = 0; i < count - kLanes; i += kLanes) {
      const auto sizes = hn::Abs(hn::LoadU(d, x + i));
      tops = hn::Max(tops, sizes);
      sums = hn::Add(sums, sizes);
    }
    largest = hn::GetLane(hn::MaxOfLanes(d, tops));
    sum = hn::GetLane(hn::SumOfLanes(d, sums));
  }
  return std::isnan(sum) ? sum : largest;
}

void chooseKernels(ColumnKernels<float>& singles, ColumnKernels<double>& doubles) {
  singles = {subtractProduct<float>, project<float>, positionOfLargest<float>,
             largestMagnitude<float>};
  doubles = {subtractProduct<double>, project<double>, positionOfLargest<double>,
             largestMagnitude<double>};
}

}  // namespace householder::factor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace householder::factor {

HWY_EXPORT(chooseKernels);

template <typename T>
const ColumnKernels<T>& columnKernels() {
  static const auto kChosen = [] {
    std::pair<ColumnKernels<float>, ColumnKernels<double>> both{};
    HWY_DYNAMIC_DISPATCH(chooseKernels)(both.first, both.second);
    return std::get<ColumnKernels<T>>(both);
  }();
  return kChosen;
}

template const ColumnKernels<float>& columnKernels();
template const ColumnKernels<double>& columnKernels();

}  // namespace householder::factor
#endif
