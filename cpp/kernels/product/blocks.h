// Cuts C ← alpha A B + beta C into tiles whose sums fit in registers.
//
// B and C are column-major and are used where they lie. Each task packs a few panels of A, which
// stay in its core's cache while columns of B stream past. Every element is summed in the same
// order however the tasks are cut, so the result does not depend on the number of threads.
#pragma once

#include <algorithm>

#include "binding/extents.h"
#include "kernels/arithmetic.h"
#include "kernels/copy.h"
#include "runtime/parallel.h"
#include "runtime/workspace.h"

namespace householder {

constexpr Int kTileCols = 6;
constexpr Int kPanelBytes = 256;

template <typename T>
constexpr Int kPanelRows = kPanelBytes / sizeof(T);

// One panel of A times up to kTileCols columns of B.
template <typename T>
struct Tile {
  // kPanelRows × depth, packed.
  const T* panel;
  const T* b;
  Int bStride;
  T* c;
  Int cStride;
  Int rows;
  Int cols;
  Int depth;
  T alpha;
  // C is not read when this is 0.
  T beta;
  // Two columns of B that later tiles will need, to be fetched meanwhile.
  const T* upcoming[2];
};

// A complex product is a real one of twice the height and depth, in which each element x + yi of A
// becomes the block [x −y; y x]. Tiles therefore never see a complex number.
template <typename T>
using Part = std::conditional_t<kIsComplex<T>, Lane<T>, T>;

template <typename T>
constexpr Int kParts = kIsComplex<T> ? 2 : 1;

template <typename T>
using TileKernel = void (*)(const Tile<Part<T>>&);

template <typename T>
struct Product {
  Strided<T> a;
  Strided<T> b;
  Strided<T> c;
  bool conjugateA;
  bool conjugateB;
  Part<T> alpha;
  Part<T> beta;

  // The product that makes one block of C.
  Product part(Int i, Int j, Int rows, Int cols) const {
    Product result = *this;
    result.a = a.block(i, 0, rows, a.cols);
    result.b = b.block(0, j, b.rows, cols);
    result.c = c.block(i, j, rows, cols);
    return result;
  }
};

template <typename T>
void packPanel(const Product<T>& product, Int top, T* panel) {
  constexpr Int kRows = kPanelRows<T>;
  const Int depth = product.a.cols;
  const Int rows = std::min(kRows, product.a.rows - top);
  if (rows < kRows) std::fill_n(panel, kRows * kParts<T> * depth, T{});
  const Strided<T> packed{panel, rows, depth, 1, kRows * kParts<T>};
  copyColumns(product.a.block(top, 0, rows, depth), packed, 0, depth);
  if constexpr (kIsComplex<T>) {
    if (product.conjugateA) conjugateColumns(packed, 0, depth);
    const Lane<T> sign = product.conjugateB ? -1 : 1;
    for (Int p = 0; p < depth; ++p) {
      T* column = &packed(0, p);
      for (Int i = 0; i < kRows; ++i) {
        column[kRows + i] = {-sign * column[i].imag(), sign * column[i].real()};
      }
    }
  }
}

template <typename T>
void multiplyBlock(const Product<T>& product, TileKernel<T> kernel) {
  constexpr Int kRows = kPanelRows<T>;
  const Strided<T>& b = product.b;
  const Strided<T>& c = product.c;
  const Int panels = (c.rows + kRows - 1) / kRows;
  const Int panelSize = kRows * kParts<T> * b.rows;
  const Workspace<T> packed(panels * panelSize);
  for (Int i = 0; i < panels; ++i) packPanel(product, i * kRows, &packed[i * panelSize]);

  const auto parts = [](T& element) { return reinterpret_cast<Part<T>*>(&element); };
  const auto columnOfB = [&](Int j) { return parts(b(0, std::min(j, b.cols - 1))); };
  for (Int j = 0; j < c.cols; j += kTileCols) {
    for (Int i = 0; i < panels; ++i) {
      const Int upcoming = j + kTileCols + 2 * i % kTileCols;
      kernel({parts(packed[i * panelSize]),
              columnOfB(j),
              b.colStride * kParts<T>,
              parts(c(i * kRows, j)),
              c.colStride * kParts<T>,
              std::min(kRows, c.rows - i * kRows) * kParts<T>,
              std::min(kTileCols, c.cols - j),
              b.rows * kParts<T>,
              product.alpha,
              product.beta,
              {columnOfB(upcoming), columnOfB(upcoming + 1)}});
    }
  }
}

// Spreads a product of modest depth over threads.
template <typename T>
void multiplySlab(const Product<T>& product, TileKernel<T> kernel) {
  // Half of the smallest second-level cache that comes with AVX-512.
  constexpr Int kPackedBytes = Int{512} << 10;
  // Threads share this many columns of B through the last-level cache.
  constexpr Int kWidestBlock = 1024;
  constexpr Int kLeastWorkPerThread = Int{1} << 19;

  const Strided<T>& c = product.c;
  const Int depth = product.b.rows * kParts<T>;
  const Int panels = ceilDiv(c.rows, kPanelRows<T>);
  const Int strips = ceilDiv(c.cols, kTileCols);
  const Int worthwhile = c.size() / ceilDiv(kLeastWorkPerThread, depth * kParts<T>);
  const Int threads = std::clamp<Int>(worthwhile, 1, usableThreads());
  const Int mostPanels = std::clamp<Int>(kPackedBytes / kPanelBytes / depth, 1, 16);
  // Cutting across costs nothing, and cutting down packs A again: the first is preferred.
  const Int down = std::min(panels, ceilDiv(ceilDiv(panels, mostPanels), threads) * threads);
  const Int leastAcross = down < 4 * threads && panels % threads != 0 ? threads : 1;
  const Int across = std::min(strips, std::max(ceilDiv(c.cols, kWidestBlock), leastAcross));

  const auto multiplyTask = [&](Int task) {
    const auto top = [&](Int i) { return std::min(c.rows, panels * i / down * kPanelRows<T>); };
    const auto left = [&](Int j) { return std::min(c.cols, strips * j / across * kTileCols); };
    const Int i = task % down;
    const Int j = task / down;
    multiplyBlock(product.part(top(i), left(j), top(i + 1) - top(i), left(j + 1) - left(j)),
                  kernel);
  };
  if (threads > 1) return parallelFor(down * across, multiplyTask);
  for (Int task = 0; task < down * across; ++task) multiplyTask(task);
}

// No matrix may be empty.
template <typename T>
void multiplyInSlabs(const Product<T>& whole, TileKernel<T> kernel) {
  constexpr Int kDeepestSlab = 1024 / kParts<T>;
  const Int depth = whole.a.cols;
  const Int step = ceilDiv(depth, ceilDiv(depth, kDeepestSlab));
  Product<T> slab = whole;
  for (Int first = 0; first < depth; first += step) {
    slab.a = whole.a.block(0, first, whole.a.rows, std::min(step, depth - first));
    slab.b = whole.b.block(first, 0, slab.a.cols, whole.b.cols);
    multiplySlab(slab, kernel);
    slab.beta = fromInteger<Part<T>>(1);
  }
}

// Reads (a, b, c, conjugateA, conjugateB, factors): matrices with elements, of which c overlaps
// neither other, and an array of alpha and beta, which are real for a complex dtype.
template <typename T>
void runTiledProduct(Call& call, TileKernel<T> kernel) {
  Product<T> whole{call.strided<T>("a"),
                   call.strided<T>("b"),
                   call.strided<T>("c"),
                   call.flag("conjugateA"),
                   call.flag("conjugateB"),
                   {},
                   {}};
  const auto factors = call.array<Part<T>>("factors");
  requireLength("factors", factors.length, 2);
  whole.alpha = factors.data[0];
  whole.beta = factors.data[1];
  const Int depth = whole.a.cols;
  if (whole.b.rows != depth || whole.c.rows != whole.a.rows || whole.c.cols != whole.b.cols) {
    throw Failure::argument("the shapes must be m×k, k×n and m×n");
  }
  if (depth == 0 || whole.c.size() == 0) throw Failure::argument("no matrix may be empty");
  if ((whole.b.rowStride != 1 && depth > 1) || (whole.c.rowStride != 1 && whole.c.rows > 1)) {
    throw Failure::argument("b and c must be column-major");
  }

  call.run(whole.a.size() + whole.b.size() + whole.c.size(),
           [=](Outputs&) { multiplyInSlabs(whole, kernel); });
}

}  // namespace householder
