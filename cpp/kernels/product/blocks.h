// Cuts C ← alpha A B + beta C into tiles whose sums fit in registers.
//
// C is column-major. Each task takes a few panels of A, packed unless that would not pay, which
// stay in its core's cache while columns of B stream past. Every element is summed in the same
// order however the tasks are cut, so the result does not depend on the number of threads.
#pragma once

#include <algorithm>

#include "kernels/arithmetic.h"
#include "kernels/copy.h"
#include "kernels/product/microkernels.h"
#include "kernels/product/product.h"
#include "runtime/workspace.h"
#include "tuning/products.h"

namespace householder {

template <typename T>
bool packsA(const Product<T>& product) {
  const Strided<T>& a = product.a;
  if (!std::is_floating_point_v<T> || a.rowStride != 1) return true;
  return product.c.cols > tuning::kMostColumnsForUnpackedA &&
         a.cols * std::abs(a.colStride) > tuning::kLargestUnpackedABytes / Int{sizeof(T)};
}

template <typename T>
bool packsB(const Product<T>& product) {
  if (product.b.rowStride == 1) return false;
  return kIsComplex<T> || (product.c.rows > kPanelRows<T> &&
                           product.b.size() > tuning::kLargestUnpackedBBytes / Int{sizeof(T)});
}

// Packs a floating, column-major A.
template <typename T>
void packColumns(const Product<T>& product, const Strided<T>& a, T* panels, Int panelSize) {
  const Microkernels<Lane<T>>& kernels = microkernels<Lane<T>>();
  const Dense<Lane<T>> parts{reinterpret_cast<Lane<T>*>(a.data), a.rows * kParts<T>, a.cols,
                             a.colStride * kParts<T>};
  auto* to = reinterpret_cast<Lane<T>*>(panels);
  if (!kIsComplex<T>) return kernels.packPanels(parts, to, panelSize);
  // A factor is applied after the conjugation, and so by the caller.
  const bool conjugates = product.conjugateA && product.factorOfA == T{};
  kernels.packComplexPanels(parts, to, 2 * panelSize, conjugates, product.conjugateB);
}

template <typename T>
void packPanels(const Product<T>& product, T* panels, Int panelSize) {
  constexpr Int kRows = kPanelRows<T>;
  const Strided<T>& a = product.a;
  if constexpr (kIsFloating<T>) {
    if (a.rowStride == 1 && product.factorOfA == T{})
      return packColumns(product, a, panels, panelSize);
  }
  for (Int top = 0; top < a.rows; top += kRows, panels += panelSize) {
    const Strided<T> packed{panels, std::min(kRows, a.rows - top), a.cols, kRows * kParts<T>};
    if (packed.rows < kRows && !kIsFloating<T>) std::fill_n(panels, panelSize, T{});
    copyColumns(rowRange(a, top, top + packed.rows), packed, 0, a.cols);
    if constexpr (kIsComplex<T>) {
      for (Int p = 0; product.factorOfA != T{} && p < a.cols; ++p) {
        for (Int i = 0; i < packed.rows; ++i) {
          const T element = product.conjugateA ? std::conj(packed(i, p)) : packed(i, p);
          packed(i, p) = times(element, product.factorOfA);
        }
      }
      packColumns(product, packed, panels, panelSize);
    }
  }
}

// Multiplies tile by tile, with the panels that `packed` holds, or with A itself if that is null.
template <typename T>
void multiplyPanels(const Product<T>& product, T* packed) {
  using Element = TileElement<T>;
  constexpr Int kRows = kPanelRows<T>;
  const auto multiplyTile = microkernels<Element>().multiplyTile;
  const Strided<T>& b = product.b;
  const Strided<T>& c = product.c;
  const Int depth = b.rows * kParts<T>;
  const auto parts = [](T& element) { return reinterpret_cast<Element*>(&element); };
  const auto columnOfB = [&](Int j) { return parts(b(0, std::min(j, b.cols - 1))); };
  Tile<Element> tile{{nullptr, 0, depth, packed ? kPanelRows<Element> : product.a.colStride},
                     {nullptr, depth, 0, b.rowStride, b.colStride * kParts<T>},
                     nullptr,
                     c.colStride * kParts<T>,
                     product.alpha,
                     product.beta,
                     {},
                     0,
                     0,
                     kParts<T>};
  for (Int j = 0; j < c.cols; j += kTileCols) {
    tile.b.data = columnOfB(j);
    tile.b.cols = std::min(kTileCols, c.cols - j);
    // The first row that is needed, rounded down to a vector.
    Int top = std::max<Int>(0, j - product.lastDiagonal) / (kRows / 4) * (kRows / 4);
    const Int bottom = std::min(c.rows, j + tile.b.cols - product.firstDiagonal);
    for (Int panel = top / kRows; top < bottom; top = ++panel * kRows) {
      tile.a.data = parts(packed ? packed[panel * kRows * depth + top % kRows] : product.a(top, 0));
      tile.a.rows = (std::min(bottom, (panel + 1) * kRows) - top) * kParts<T>;
      tile.c = parts(c(top, j));
      const Int upcoming = j + kTileCols + 2 * panel % kTileCols;
      tile.upcoming[0] = columnOfB(upcoming);
      tile.upcoming[1] = columnOfB(upcoming + 1);
      tile.firstRow = (j - product.lastDiagonal - top) * kParts<T>;
      tile.endRow = (j + 1 - product.firstDiagonal - top) * kParts<T>;
      multiplyTile(tile);
    }
  }
}

template <typename T>
void multiplyBlock(const Product<T>& product, bool packs) {
  const bool isOutside =
      product.lastDiagonal <= -product.c.rows || product.firstDiagonal >= product.c.cols;
  if (isOutside) return;
  if (!packs) return multiplyPanels<T>(product, nullptr);
  const Int panels = ceilDiv(product.c.rows, kPanelRows<T>);
  const Int panelSize = kPanelRows<T> * kParts<T> * product.b.rows;
  const Workspace<T> packed(panels * panelSize);
  packPanels(product, packed.data(), panelSize);
  multiplyPanels(product, packed.data());
}

// Spreads a product of modest depth over threads.
template <typename T>
void multiplySlab(const Product<T>& product) {
  const Strided<T>& c = product.c;
  const bool packs = packsA(product);
  const Int depth = product.b.rows * kParts<T>;
  const Int panels = ceilDiv(c.rows, kPanelRows<T>);
  // Writing an element of C takes about as long as this many multiplications.
  constexpr Int kStoreWork = 8;
  const Int worthwhile = c.size() * (depth * kParts<T> + kStoreWork) / tuning::kTileWorkPerThread;
  const Int threads = std::clamp<Int>(worthwhile, 1, usableThreads());
  const Int mostPanels = std::clamp<Int>(tuning::kPackedBytes / kPanelBytes / depth, 1, 16);
  if (threads == 1 && panels <= mostPanels) return multiplyBlock(product, packs);

  const Int strips = ceilDiv(c.cols, kTileCols);
  // The tasks of a triangle are unequal, so there are more of them.
  const bool isLower = product.lastDiagonal < c.cols - 1;
  const bool isTriangle = isLower || product.firstDiagonal > 1 - c.rows;
  const Int multiple = isTriangle && threads > 1 ? 4 * threads : threads;
  // Cutting across costs nothing, and cutting down packs A again: the first is preferred.
  const Int down = std::min(panels, ceilDiv(ceilDiv(panels, mostPanels), multiple) * multiple);
  const bool isUneven = isTriangle ? panels < threads : down < 4 * threads && panels % threads != 0;
  const Int across =
      std::min(strips, std::max(ceilDiv(c.cols, tuning::kWidestBlock), isUneven ? threads : 1));

  const auto multiplyTask = [&](Int task) {
    const auto top = [&](Int i) { return std::min(c.rows, panels * i / down * kPanelRows<T>); };
    const auto left = [&](Int j) { return std::min(c.cols, strips * j / across * kTileCols); };
    const Int i = isLower ? down - 1 - task % down : task % down;
    const Int j = task / down;
    multiplyBlock(product.part(top(i), left(j), top(i + 1) - top(i), left(j + 1) - left(j)), packs);
  };
  if (threads > 1) return parallelFor(down * across, multiplyTask);
  for (Int task = 0; task < down * across; ++task) multiplyTask(task);
}

// As multiplySlab, with a column-major copy of a block of B at a time.
template <typename T>
void multiplyPackingB(const Product<T>& product) {
  const Int depth = product.b.rows;
  const Int width = std::min(product.b.cols, tuning::kWidestBlock);
  const Workspace<T> packed(depth * width);
  for (Int left = 0; left < product.c.cols; left += width) {
    Product<T> part = product.part(0, left, product.c.rows, std::min(width, product.c.cols - left));
    const Strided<T> copy{packed.data(), depth, part.b.cols, depth};
    parallelRanges(copy.cols, ceilDiv(columnGrain(depth), 64) * 64,
                   [&](Int begin, Int end) { copyColumns(part.b, copy, begin, end); });
    part.b = copy;
    multiplySlab(part);
  }
}

// No matrix may be empty.
template <typename T>
void multiplyInSlabs(const Product<T>& whole) {
  const Int depth = whole.a.cols;
  const Int deepest = tuning::kDeepestSlab / kParts<T>;
  const Int step = depth <= deepest ? depth : ceilDiv(depth, ceilDiv(depth, deepest));
  Product<T> slab = whole;
  for (Int first = 0; first < depth; first += step) {
    slab.a = columnRange(whole.a, first, std::min(depth, first + step));
    slab.b = rowRange(whole.b, first, first + slab.a.cols);
    if (packsB(slab)) {
      multiplyPackingB(slab);
    } else {
      multiplySlab(slab);
    }
    slab.beta = fromInteger<TileElement<T>>(1);
  }
}

}  // namespace householder
