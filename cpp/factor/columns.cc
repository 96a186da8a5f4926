#include "factor/columns.h"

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

// The baseline's vectors may be too short for a complex number.
template <typename T>
constexpr bool kFitsVector = hn::MaxLanes(hn::ScalableTag<Lane<T>>()) >= kParts<T>;

// Does as many whole groups of `kCount` vectors as fit from row `top`, and returns the next row.
// The products with the imaginary parts of x are summed apart, and turned at the end.
template <Int kCount, typename D, typename T>
HWY_INLINE Int subtractRows(D d, Int top, const Strided<T>& a, const T* x, T* y, Lane<T> divisor) {
  constexpr Int kLanes = hn::MaxLanes(D());
  constexpr Int kRows = kCount * kLanes / kParts<T>;
  const auto [data, rows, cols, rowStride, colStride] = a;
  for (; top + kRows <= rows; top += kRows) {
    auto* out = reinterpret_cast<Lane<T>*>(y + top);
    hn::Vec<D> sums[kCount][kParts<T>];
    for (Int v = 0; v < kCount; ++v) {
      sums[v][kParts<T> - 1] = hn::Zero(d);
      sums[v][0] = hn::LoadU(d, out + v * kLanes);
    }
    for (Int j = 0; j < cols; ++j) {
      const auto* factor = reinterpret_cast<const Lane<T>*>(x + j);
      const auto* column = reinterpret_cast<const Lane<T>*>(data + top + j * colStride);
      for (Int v = 0; v < kCount; ++v) {
        const auto elements = hn::LoadU(d, column + v * kLanes);
        for (Int p = 0; p < kParts<T>; ++p)
          sums[v][p] = hn::NegMulAdd(elements, hn::Set(d, factor[p]), sums[v][p]);
      }
    }
    for (Int v = 0; v < kCount; ++v) {
      auto sum = sums[v][0];
      if constexpr (kIsComplex<T>) {
        const auto swapped = hn::Reverse2(d, sums[v][1]);
        sum = hn::Add(sum, hn::OddEven(swapped, hn::Neg(swapped)));
      }
      hn::StoreU(divisor == 1 ? sum : hn::Div(sum, hn::Set(d, divisor)), d, out + v * kLanes);
    }
  }
  return top;
}

template <typename T>
void subtractProduct(const Strided<T>& a, const T* x, T* y, Lane<T> divisor) {
  using Real = Lane<T>;
  if constexpr (kFitsVector<T>) {
    const hn::ScalableTag<Real> d;
    Int top = subtractRows<kUnroll>(d, 0, a, x, y, divisor);
    top = subtractRows<1>(d, top, a, x, y, divisor);
    top = subtractRows<1>(hn::CappedTag<Real, 4>(), top, a, x, y, divisor);
    top = subtractRows<1>(hn::CappedTag<Real, 2>(), top, a, x, y, divisor);
    if constexpr (!kIsComplex<T>) subtractRows<1>(hn::CappedTag<Real, 1>(), top, a, x, y, divisor);
  } else {
    gemm<T>('N', 'N', -1, a, asColumn(const_cast<T*>(x), a.cols), 1, asColumn(y, a.rows));
    for (Int i = 0; divisor != 1 && i < a.rows; ++i) y[i] /= divisor;
  }
}

template <typename T>
void scale(T* x, Int count, T factor) {
  for (Int i = 0; i < count; ++i) x[i] = times(x[i], factor);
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
  const hn::ScalableTag<Lane<T>> d;
  constexpr Int kStep = hn::MaxLanes(d) / kParts<T>;
  if constexpr (kFitsVector<T>) {
    // Both lanes of a complex number get its size.
    const auto sizesAt = [&](Int i) HWY_ATTR {
      const auto parts = hn::Abs(hn::LoadU(d, reinterpret_cast<const Lane<T>*>(x + i)));
      if constexpr (kIsComplex<T>) {
        return hn::Add(parts, hn::Reverse2(d, parts));
      } else {
        return parts;
      }
    };
    if (count >= 2 * kStep) {
      // The last vector overlaps the one before.
      const Int last = count - kStep;
      auto largest = sizesAt(last);
      for (Int i = 0; i < last; i += kStep) largest = hn::Max(largest, sizesAt(i));
      largest = hn::MaxOfLanes(d, largest);
      for (Int i = 0; i < count; i += kStep) {
        const Int start = std::min(i, last);
        const Int lane = hn::FindFirstTrue(d, hn::Eq(sizesAt(start), largest));
        if (lane >= 0) return start + lane / kParts<T>;
      }
      return 0;
    }
  }
  Int position = 0;
  Lane<T> largest = -1;
  for (Int i = 0; i < count; ++i) {
    const Lane<T> size = abs1(x[i]);
    position = size > largest ? i : position;
    largest = std::max(largest, size);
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

template <typename T>
constexpr ColumnKernels<T> kernelsOf() {
  if constexpr (kIsComplex<T>) {
    return {subtractProduct<T>, positionOfLargest<T>, scale<T>, nullptr, nullptr};
  } else {
    return {subtractProduct<T>, positionOfLargest<T>, nullptr, project<T>, largestMagnitude<T>};
  }
}

const ColumnKernelTable* kernelTable() {
  static constexpr ColumnKernelTable kTable{kernelsOf<float>(), kernelsOf<double>(),
                                            kernelsOf<Complex64>(), kernelsOf<Complex128>()};
  return &kTable;
}

}  // namespace householder::factor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace householder::factor {

HWY_EXPORT(kernelTable);

const ColumnKernelTable& columnKernelTable() { return *HWY_DYNAMIC_DISPATCH(kernelTable)(); }

}  // namespace householder::factor
#endif
