// There are kernels for integers, which BLAS lacks, and for real floats on AVX-512, where they
// outrun OpenBLAS.
#include "kernels/product/microkernels.h"

#include "base/prefetch.h"
#include "kernels/arithmetic.h"
#include "simd/targets.h"
#include "tuning/products.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/product/microkernels.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace householder::HWY_NAMESPACE {
namespace {

template <typename T>
HWY_FLATTEN void multiplyIntegerTile(const Tile<T>& tile) {
  constexpr Int kRows = kPanelRows<T>;
  for (Int j = 0; j < tile.b.cols; ++j) {
    T sums[kRows] = {};
    for (Int p = 0; p < tile.b.rows; ++p) {
      const T factor = tile.b(p, j);
      const T* column = tile.a.data + p * kRows;
#pragma GCC unroll 8
      for (Int i = 0; i < kRows; ++i) sums[i] = plus(sums[i], times(column[i], factor));
    }
    // Whatever an integer C holds, 0 times it is 0.
    T* c = tile.c + j * tile.cStride;
    for (Int i = 0; i < tile.a.rows; ++i) {
      c[i] = plus(times(tile.alpha, sums[i]), times(tile.beta, c[i]));
    }
  }
}

#if HWY_TARGET == HWY_AVX3
namespace hn = hwy::HWY_NAMESPACE;

// Masked loads touch no memory outside their mask here. The loops over vectors and columns must
// unroll, so that their arrays are registers.
template <typename T>
struct Floats {
  using D = hn::ScalableTag<T>;
  using V = hn::Vec<D>;
  static constexpr Int kLanes = hn::MaxLanes(D());

  // Four vectors by six columns take 24 of the 32 registers.
  template <Int Vectors, Int Cols>
  static HWY_NOINLINE void multiplyVectors(const Tile<T>& tile) {
    const D d;
    const auto inside = hn::FirstN(d, tile.a.rows - (Vectors - 1) * kLanes);
    V sums[Cols][Vectors];
    const T* b[Cols];
#pragma GCC unroll 6
    for (Int j = 0; j < Cols; ++j) {
      const Int column = j + 1 < Cols ? j : tile.b.cols - 1;
      b[j] = tile.b.column(column);
#pragma GCC unroll 4
      for (Int v = 0; v < Vectors; ++v) {
        sums[j][v] = hn::Zero(d);
        prefetchToWrite(tile.c + column * tile.cStride + v * kLanes);
      }
    }
    const T* column = tile.a.data;
    for (Int left = tile.b.rows, p = 0; left > 0;
         --left, p += tile.b.rowStride, column += tile.a.colStride) {
      __builtin_prefetch(tile.upcoming[0] + p, 0, 2);
      __builtin_prefetch(tile.upcoming[1] + p, 0, 2);
      V a[Vectors];
#pragma GCC unroll 4
      for (Int v = 0; v + 1 < Vectors; ++v) a[v] = hn::LoadU(d, column + v * kLanes);
      a[Vectors - 1] = hn::MaskedLoad(inside, d, column + (Vectors - 1) * kLanes);
#pragma GCC unroll 6
      for (Int j = 0; j < Cols; ++j) {
        const V factor = hn::Set(d, b[j][p]);
#pragma GCC unroll 4
        for (Int v = 0; v < Vectors; ++v) sums[j][v] = hn::MulAdd(a[v], factor, sums[j][v]);
      }
    }
    const Tile<T> at = tile;
#pragma GCC unroll 6
    for (Int j = 0; j < Cols; ++j) {
#pragma GCC unroll 4
      for (Int v = 0; v < Vectors; ++v) {
        if (j + 1 == Cols && j >= at.b.cols) continue;
        T* c = at.c + j * at.cStride + v * kLanes;
        const auto mask = v + 1 < Vectors ? hn::FirstN(d, kLanes) : inside;
        V result = hn::Set(d, at.alpha) * sums[j][v];
        if (at.beta != 0)
          result = hn::MulAdd(hn::Set(d, at.beta), hn::MaskedLoad(mask, d, c), result);
        hn::BlendedStore(result, mask, d, c);
      }
    }
  }

  template <Int Vectors>
  static void multiplyRows(const Tile<T>& tile) {
    if (tile.b.cols > 4) return multiplyVectors<Vectors, 6>(tile);
    return tile.b.cols > 2 ? multiplyVectors<Vectors, 4>(tile) : multiplyVectors<Vectors, 2>(tile);
  }

  static void multiplyWhole(const Tile<T>& tile) {
    if (tile.a.rows > 3 * kLanes) return multiplyRows<4>(tile);
    if (tile.a.rows > 2 * kLanes) return multiplyRows<3>(tile);
    return tile.a.rows > kLanes ? multiplyRows<2>(tile) : multiplyRows<1>(tile);
  }

  // A tile that the edge of a triangle crosses is computed aside, which keeps the kernel simple.
  static HWY_NOINLINE void multiplyCut(const Tile<T>& tile) {
    const D d;
    HWY_ALIGN T products[kTileCols * kPanelRows<T>];
    Tile<T> aside = tile;
    aside.c = products;
    aside.cStride = kPanelRows<T>;
    aside.beta = 0;
    multiplyWhole(aside);
    for (Int j = 0; j < tile.b.cols; ++j) {
      const Int first = std::max<Int>(0, tile.firstRow + j * tile.slope);
      const Int end = std::min(tile.a.rows, tile.endRow + j * tile.slope);
      for (Int i = first; i < end; i += kLanes) {
        const auto mask = hn::FirstN(d, end - i);
        T* c = tile.c + j * tile.cStride + i;
        V result = hn::MaskedLoad(mask, d, products + j * kPanelRows<T> + i);
        if (tile.beta != 0) {
          result = hn::MulAdd(hn::Set(d, tile.beta), hn::MaskedLoad(mask, d, c), result);
        }
        hn::BlendedStore(result, mask, d, c);
      }
    }
  }

  static void multiplyTile(const Tile<T>& tile) {
    const bool isCut =
        tile.firstRow + (tile.b.cols - 1) * tile.slope > 0 || tile.endRow < tile.a.rows;
    return isCut ? multiplyCut(tile) : multiplyWhole(tile);
  }

  // The elements from row i on that `mask` marks, or a whole vector of them.
  static HWY_INLINE V load(const T* column, Int i) { return hn::LoadU(D(), column + i); }
  static HWY_INLINE V load(const T* column, Int i, hn::Mask<D> mask) {
    return hn::MaskedLoad(mask, D(), column + i);
  }

  // Reads down each column in turn, and gives `store` each vector and its place in the panels.
  template <typename Store>
  static HWY_INLINE void pack(const Dense<T> a, T* panels, Int panelSize, Int pitch, Store store) {
    constexpr Int kRows = kPanelRows<T>;
    const Int ahead = 1 + 256 / a.rows;
    for (Int p = 0; p < a.cols; ++p) {
      const T* column = a.column(p);
      const T* upcoming = a.column(std::min(p + ahead, a.cols - 1));
      T* to = panels + p * pitch;
      Int top = 0;
      for (; top + kRows <= a.rows; top += kRows, to += panelSize) {
#pragma GCC unroll 4
        for (Int i = 0; i < kRows; i += kLanes) {
          __builtin_prefetch(upcoming + top + i);
          store(load(column, top + i), to + i);
        }
      }
      for (Int i = top; i < a.rows; i += kLanes) {
        __builtin_prefetch(upcoming + i);
        store(load(column, i, hn::FirstN(D(), a.rows - i)), to + i - top);
      }
      __builtin_prefetch(upcoming + a.rows - 1);
    }
  }

  static void packPanels(const Dense<T>& a, T* panels, Int panelSize) {
    pack(a, panels, panelSize, kPanelRows<T>, [](V x, T* to) HWY_ATTR { hn::StoreU(x, D(), to); });
  }

  static void packComplexPanels(const Dense<T>& a, T* panels, Int panelSize, bool conjugateA,
                                bool conjugateB) {
    const V minus = hn::SignBit(D());
    const V plus = hn::Zero(D());
    const V flips = hn::OddEven(conjugateA ? minus : plus, plus);
    const V turns = conjugateB ? hn::OddEven(minus, plus) : hn::OddEven(plus, minus);
    pack(a, panels, panelSize, 2 * kPanelRows<T>, [&](V x, T* to) HWY_ATTR {
      x = hn::Xor(x, flips);
      hn::StoreU(x, D(), to);
      hn::StoreU(hn::Xor(hn::Reverse2(D(), x), turns), D(), to + kPanelRows<T>);
    });
  }

  template <Int Cols>
  static HWY_INLINE void prefetchBelow(const Dense<T>& a, Int i) {
#pragma GCC unroll 8
    for (Int j = 0; j < Cols; ++j) __builtin_prefetch(a.column(j) + i + 8 * kLanes);
  }

  // `sums` has room for a whole last vector.
  template <Int Cols>
  static HWY_INLINE void addColumns(const Dense<T> a, const T* x, T* sums, bool prefetches) {
    const D d;
    V factors[Cols];
    for (Int j = 0; j < Cols; ++j) factors[j] = hn::Set(d, x[j]);
    const auto add = [&](Int i, auto... mask) HWY_ATTR {
      V sum = load(sums, i);
#pragma GCC unroll 8
      for (Int j = 0; j < Cols; ++j)
        sum = hn::MulAdd(load(a.column(j), i, mask...), factors[j], sum);
      hn::StoreU(sum, d, sums + i);
    };
    Int i = 0;
    for (; i + kLanes <= a.rows; i += kLanes) {
      if (prefetches) prefetchBelow<Cols>(a, i);
      add(i);
    }
    if (i < a.rows) add(i, hn::FirstN(d, a.rows - i));
  }

  // Several columns at a time keep several streams of memory in flight.
  static void combineColumns(const Dense<T>& a, const T* x, T* sums) {
    const bool prefetches = a.cols * a.colStride > tuning::kLeastPrefetchedBytes / Int{sizeof(T)};
    std::fill_n(sums, ceilDiv(a.rows, kLanes) * kLanes, T{});
    Int j = 0;
    for (; j + 8 <= a.cols; j += 8)
      addColumns<8>(columnRange(a, j, j + 8), x + j, sums, prefetches);
    for (; j + 2 <= a.cols; j += 2) addColumns<2>(columnRange(a, j, j + 2), x + j, sums, false);
    if (j < a.cols) addColumns<1>(columnRange(a, j, j + 1), x + j, sums, false);
  }

  template <Int Cols>
  static HWY_INLINE void dotSome(const Dense<T> a, const T* x, T* sums) {
    const D d;
    V partial[2][Cols];
    for (Int j = 0; j < Cols; ++j) partial[0][j] = partial[1][j] = hn::Zero(d);
    const auto add = [&](V* to, Int i, auto... mask) HWY_ATTR {
      const V factor = load(x, i, mask...);
#pragma GCC unroll 4
      for (Int j = 0; j < Cols; ++j)
        to[j] = hn::MulAdd(load(a.column(j), i, mask...), factor, to[j]);
    };
    Int i = 0;
    for (; i + 2 * kLanes <= a.rows; i += 2 * kLanes) {
      add(partial[0], i);
      add(partial[1], i + kLanes);
    }
    for (; i < a.rows; i += kLanes) add(partial[0], i, hn::FirstN(d, a.rows - i));
    for (Int j = 0; j < Cols; ++j) {
      sums[j] = hn::GetLane(hn::SumOfLanes(d, partial[0][j] + partial[1][j]));
    }
  }

  static void dotColumns(const Dense<T>& a, const T* x, T* sums) {
    Int j = 0;
    for (; j + 4 <= a.cols; j += 4) dotSome<4>(columnRange(a, j, j + 4), x, sums + j);
    for (; j < a.cols; ++j) dotSome<1>(columnRange(a, j, j + 1), x, sums + j);
  }
};
#endif

template <typename T>
constexpr Microkernels<T> kernelsOf(const Microkernels<T>& /*empty*/) {
  if constexpr (!kIsFloating<T>)
    return {multiplyIntegerTile<T>, nullptr, nullptr, nullptr, nullptr};
#if HWY_TARGET == HWY_AVX3
  if constexpr (kIsFloating<T>) {
    return {Floats<T>::multiplyTile, Floats<T>::packPanels, Floats<T>::packComplexPanels,
            Floats<T>::combineColumns, Floats<T>::dotColumns};
  }
#endif
  return {};
}

template <typename... Kernels>
constexpr MicrokernelTable tableOf(const std::tuple<Kernels...>& /*empty*/) {
  return {kernelsOf(Kernels{})...};
}

}  // namespace

const MicrokernelTable* kernelTable() {
  static constexpr MicrokernelTable kTable = tableOf(MicrokernelTable{});
  return &kTable;
}

}  // namespace householder::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace householder {

HWY_EXPORT(kernelTable);

const MicrokernelTable& microkernelTable() { return *HWY_DYNAMIC_DISPATCH(kernelTable)(); }

}  // namespace householder
#endif
