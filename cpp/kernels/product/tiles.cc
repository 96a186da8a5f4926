// The innermost loops of matrix products: for integers, which BLAS lacks, and for floating dtypes
// on AVX-512, where they outrun OpenBLAS.
#include "kernels/product/tiles.h"

#include "binding/registry.h"
#include "kernels/product/blocks.h"
#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/product/tiles.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace householder::HWY_NAMESPACE {

template <typename T>
HWY_FLATTEN void multiplyIntegerTile(const Tile<T>& tile) {
  constexpr Int kRows = kPanelRows<T>;
  for (Int j = 0; j < tile.cols; ++j) {
    T sums[kRows] = {};
    for (Int p = 0; p < tile.depth; ++p) {
      const T factor = tile.b[p + j * tile.bStride];
      const T* column = tile.panel + p * kRows;
#pragma GCC unroll 8
      for (Int i = 0; i < kRows; ++i) sums[i] = plus(sums[i], times(column[i], factor));
    }
    // Whatever an integer C holds, 0 times it is 0.
    T* c = tile.c + j * tile.cStride;
    for (Int i = 0; i < tile.rows; ++i) {
      c[i] = plus(times(tile.alpha, sums[i]), times(tile.beta, c[i]));
    }
  }
}

#if HWY_TARGET == HWY_AVX3
namespace hn = hwy::HWY_NAMESPACE;

// Four vectors by six columns take 24 of the 32 registers. The loops must unroll to use them.
template <typename T, Int Vectors>
void multiplyVectors(const Tile<T>& tile) {
  const hn::ScalableTag<T> d;
  constexpr Int kLanes = hn::MaxLanes(d);
  hn::Vec<decltype(d)> sums[kTileCols][Vectors];
  const T* b[kTileCols];
#pragma GCC unroll 6
  for (Int j = 0; j < kTileCols; ++j) {
    const Int column = std::min(j, tile.cols - 1);
    b[j] = tile.b + column * tile.bStride;
#pragma GCC unroll 4
    for (Int v = 0; v < Vectors; ++v) {
      sums[j][v] = hn::Zero(d);
      __builtin_prefetch(tile.c + column * tile.cStride + v * kLanes, 1, 2);
    }
  }
#pragma GCC unroll 2
  for (Int p = 0; p < tile.depth; ++p) {
    __builtin_prefetch(tile.upcoming[0] + p, 0, 2);
    __builtin_prefetch(tile.upcoming[1] + p, 0, 2);
    const T* column = tile.panel + p * kPanelRows<T>;
#pragma GCC unroll 6
    for (Int j = 0; j < kTileCols; ++j) {
      const auto factor = hn::Set(d, b[j][p]);
#pragma GCC unroll 4
      for (Int v = 0; v < Vectors; ++v) {
        sums[j][v] = hn::MulAdd(hn::Load(d, column + v * kLanes), factor, sums[j][v]);
      }
    }
  }
  const Tile<T> at = tile;
#pragma GCC unroll 6
  for (Int j = 0; j < kTileCols; ++j) {
#pragma GCC unroll 4
    for (Int v = 0; v < Vectors; ++v) {
      if (j >= at.cols) continue;
      T* c = at.c + j * at.cStride + v * kLanes;
      const auto inside = hn::FirstN(d, v + 1 < Vectors ? kLanes : at.rows - v * kLanes);
      auto result = hn::Mul(hn::Set(d, at.alpha), sums[j][v]);
      if (at.beta != 0)
        result = hn::MulAdd(hn::Set(d, at.beta), hn::MaskedLoad(inside, d, c), result);
      hn::BlendedStore(result, inside, d, c);
    }
  }
}

template <typename T>
void multiplyFloatTile(const Tile<T>& tile) {
  constexpr Int kLanes = kPanelRows<T> / 4;
  if (tile.rows > 3 * kLanes) return multiplyVectors<T, 4>(tile);
  if (tile.rows > 2 * kLanes) return multiplyVectors<T, 3>(tile);
  return tile.rows > kLanes ? multiplyVectors<T, 2>(tile) : multiplyVectors<T, 1>(tile);
}

#endif

// The kernel for a dtype, or null where BLAS does the work.
template <typename T>
TileKernel<T> kernelFor() {
  if constexpr (!kIsFloating<T>) return multiplyIntegerTile<T>;
#if HWY_TARGET == HWY_AVX3
  if constexpr (kIsFloating<T>) return multiplyFloatTile<Lane<T>>;
#endif
  return nullptr;
}

// tiledProduct(dtype, …): see runTiledProduct.
void tiledProduct(Call& call) {
  withType(call.dtype(), [&](auto zero) {
    using T = decltype(zero);
    if (kernelFor<T>() == nullptr) throw Failure::backend("this processor has no such kernel");
    runTiledProduct<T>(call, kernelFor<T>());
  });
}

TileKernel<float> floatKernel() { return kernelFor<float>(); }
TileKernel<double> doubleKernel() { return kernelFor<double>(); }

}  // namespace householder::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace householder {
namespace {

HWY_EXPORT(tiledProduct);
HWY_EXPORT(floatKernel);
HWY_EXPORT(doubleKernel);

// hasFloatTiles() is 1 if tiledProduct takes floating dtypes here.
void hasFloatTiles(Call& call) {
  const bool hasKernel = HWY_DYNAMIC_DISPATCH(doubleKernel)() != nullptr;
  call.run(0, [=](Outputs& outputs) { outputs.add(hasKernel ? 1 : 0); });
}

const Registration hasFloatTilesRoutine("hasFloatTiles", hasFloatTiles);
const Registration tiledProductRoutine("tiledProduct", [](Call& call) {
  HWY_DYNAMIC_DISPATCH(tiledProduct)(call);
});

}  // namespace

template <typename T>
bool multiplyByTiles(T alpha, const Strided<T>& a, const Strided<T>& b, T beta,
                     const Strided<T>& c) {
  TileKernel<T> kernel = nullptr;
  if constexpr (std::is_same_v<T, float>) kernel = HWY_DYNAMIC_DISPATCH(floatKernel)();
  if constexpr (std::is_same_v<T, double>) kernel = HWY_DYNAMIC_DISPATCH(doubleKernel)();
  if (kernel == nullptr) return false;
  multiplyInSlabs<T>({a, b, c, false, false, alpha, beta}, kernel);
  return true;
}

template bool multiplyByTiles(float, const Strided<float>&, const Strided<float>&, float,
                              const Strided<float>&);
template bool multiplyByTiles(double, const Strided<double>&, const Strided<double>&, double,
                              const Strided<double>&);

}  // namespace householder
#endif
