// The innermost loops of matrix products, compiled for each instruction set.
#pragma once

#include <cstdint>
#include <tuple>

#include "base/matrix.h"

namespace householder {

constexpr Int kTileCols = 6;
constexpr Int kPanelBytes = 256;

template <typename T>
constexpr Int kPanelRows = kPanelBytes / sizeof(T);

// C ← alpha A B + beta C, for up to kPanelRows rows and kTileCols columns.
template <typename T>
struct Tile {
  // For integers it is padded to kPanelRows.
  Dense<T> a;
  Strided<T> b;
  T* c;
  Int cStride;
  T alpha;
  // A floating C is not read when this is 0.
  T beta;
  // Two columns of B that later tiles will need, to be fetched meanwhile.
  const T* upcoming[2];
  // Of a floating C, column 0 is written only in this range of rows, which moves down by `slope`
  // with each column.
  Int firstRow;
  Int endRow;
  Int slope;
};

// Those that the dtype or the processor lacks are null.
template <typename T>
struct Microkernels {
  void (*multiplyTile)(const Tile<T>& tile);
  // Copies a floating A into panels that lie `panelSize` apart.
  void (*packPanels)(const Dense<T>& a, T* panels, Int panelSize);
  // Likewise for the parts of a complex A, as product.h describes. A may be the first of each two
  // columns of its one panel.
  void (*packComplexPanels)(const Dense<T>& a, T* panels, Int panelSize, bool conjugateA,
                            bool conjugateB);
  // sums ← A x. They need room for kPanelRows more.
  void (*combineColumns)(const Dense<T>& a, const T* x, T* sums);
  // sums ← Aᵀ x.
  void (*dotColumns)(const Dense<T>& a, const T* x, T* sums);
};

using MicrokernelTable =
    std::tuple<Microkernels<float>, Microkernels<double>, Microkernels<std::int8_t>,
               Microkernels<std::int16_t>, Microkernels<std::int32_t>, Microkernels<std::int64_t>,
               Microkernels<Int128>>;

const MicrokernelTable& microkernelTable();

// The kernels for this processor.
template <typename T>
const Microkernels<T>& microkernels() {
  return std::get<Microkernels<T>>(microkernelTable());
}

}  // namespace householder
