// Transposes square tiles in vector registers.
#include <cstdint>
#include <cstring>

#include "kernels/copy.h"
#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/transpose.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace householder::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// Blocks of this size keep both sides' pages and cache lines at hand.
constexpr Int kBand = 64;
constexpr Int kHeight = 256;

// A tile's rows must all fit in registers.
template <typename T>
using TileTag = hn::CappedTag<T, 16>;

template <typename T>
HWY_INLINE void transposeTile(const T* from, Int rowStride, T* to, Int colStride) {
  const TileTag<T> d;
  constexpr Int kSide = hn::MaxLanes(d);
  hn::Vec<TileTag<T>> lines[kSide];
  for (Int i = 0; i < kSide; ++i) lines[i] = hn::LoadU(d, from + i * rowStride);
#if HWY_TARGET != HWY_SCALAR
    // Each round of dealing out even and odd lanes moves one bit of the column number to the row.
#pragma GCC unroll 4
  for (Int round = 1; round < kSide; round *= 2) {
    hn::Vec<TileTag<T>> dealt[kSide];
    for (Int i = 0; i < kSide / 2; ++i) {
      dealt[i] = hn::ConcatEven(d, lines[2 * i + 1], lines[2 * i]);
      dealt[i + kSide / 2] = hn::ConcatOdd(d, lines[2 * i + 1], lines[2 * i]);
    }
    for (Int i = 0; i < kSide; ++i) lines[i] = dealt[i];
  }
#endif
  for (Int j = 0; j < kSide; ++j) hn::StoreU(lines[j], d, to + j * colStride);
}

template <typename T>
void transposeAs(const void* source, Int rowStride, void* target, Int colStride, Int rows,
                 Int cols) {
  const auto* from = static_cast<const T*>(source);
  auto* to = static_cast<T*>(target);
  constexpr Int kSide = hn::MaxLanes(TileTag<T>());
  if (rows < kSide || cols < kSide) {
    const auto move = [&](Int i, Int j) {
      std::memcpy(to + i + j * colStride, from + i * rowStride + j, sizeof(T));
    };
    for (Int top = 0; top < rows; top += kHeight) {
      for (Int j = 0; j < cols; ++j) {
        for (Int i = top; i < std::min(rows, top + kHeight); ++i) move(i, j);
      }
    }
    return;
  }
  // The last tile each way overlaps the one before, and writes some elements again.
  for (Int left = 0; left < cols; left += kBand) {
    const Int right = std::min(cols, left + kBand);
    for (Int top = 0; top < rows; top += kHeight) {
      const Int bottom = std::min(rows, top + kHeight);
      for (Int col = left; col < right; col += kSide) {
        const Int j = std::min(col, cols - kSide);
        for (Int row = top; row < bottom; row += kSide) {
          const Int i = std::min(row, rows - kSide);
          transposeTile(from + i * rowStride + j, rowStride, to + i + j * colStride, colStride);
        }
      }
    }
  }
}

void transposeWords(Int bytes, const void* from, Int rowStride, void* to, Int colStride, Int rows,
                    Int cols) {
  const auto transpose = bytes == 8   ? transposeAs<std::uint64_t>
                         : bytes == 4 ? transposeAs<std::uint32_t>
                         : bytes == 2 ? transposeAs<std::uint16_t>
                                      : transposeAs<std::uint8_t>;
  transpose(from, rowStride, to, colStride, rows, cols);
}

}  // namespace householder::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace householder {

HWY_EXPORT(transposeWords);

void transposeBlock(Int elementBytes, const void* from, Int rowStride, void* to, Int colStride,
                    Int rows, Int cols) {
  HWY_DYNAMIC_DISPATCH(transposeWords)(elementBytes, from, rowStride, to, colStride, rows, cols);
}

}  // namespace householder
#endif
