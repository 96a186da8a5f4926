#include "kernels/product/panel_solvers.h"

#include <hwy/cache_control.h>

#include <cmath>

#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/product/panel_solvers.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace householder::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr Int kMostVectors = HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_NEON ? 4 : 2;

// One row of a panel. Its loops must unroll, so that it stays in registers.
template <typename T, Int Vectors>
struct PanelRow {
  using Real = Lane<T>;
  using D = hn::ScalableTag<Real>;
  static constexpr Int kLanes = hn::MaxLanes(D());
  // Where the imaginary parts begin.
  static constexpr Int kReals = kIsComplex<T> ? Vectors / 2 : Vectors;

  hn::Vec<D> parts[Vectors];

  // On arm64, GCC would compile an implicit constructor for another target than its vectors'.
  HWY_INLINE PanelRow() {}

  HWY_INLINE void load(const T* row) {
#pragma GCC unroll 4
    for (Int v = 0; v < Vectors; ++v) {
      parts[v] = hn::LoadU(D(), reinterpret_cast<const Real*>(row) + v * kLanes);
    }
  }

  HWY_INLINE void store(T* row) const {
#pragma GCC unroll 4
    for (Int v = 0; v < Vectors; ++v) {
      hn::StoreU(parts[v], D(), reinterpret_cast<Real*>(row) + v * kLanes);
    }
  }

  HWY_INLINE void subtract(const T& factor, const PanelRow& x) {
    const auto re = hn::Set(D(), std::real(factor));
#pragma GCC unroll 4
    for (Int v = 0; v < Vectors; ++v) parts[v] = hn::NegMulAdd(x.parts[v], re, parts[v]);
    if constexpr (kIsComplex<T>) {
      const auto im = hn::Set(D(), factor.imag());
#pragma GCC unroll 2
      for (Int v = 0; v < kReals; ++v) {
        parts[v] = hn::MulAdd(x.parts[kReals + v], im, parts[v]);
        parts[kReals + v] = hn::NegMulAdd(x.parts[v], im, parts[kReals + v]);
      }
    }
  }

  // A reciprocal would round twice, and can overflow. A complex divisor is first turned real by a
  // factor a little below 1 in size, much as in Smith's method.
  HWY_INLINE void divide(const T& divisor) {
    Real real = std::real(divisor);
    if constexpr (kIsComplex<T>) {
      if (divisor.imag() != 0) {
        const T turn = divisor / std::max(std::abs(real), std::abs(divisor.imag()));
        const auto re = hn::Set(D(), turn.real() / 2);
        const auto im = hn::Set(D(), turn.imag() / 2);
        real = real * (turn.real() / 2) + divisor.imag() * (turn.imag() / 2);
#pragma GCC unroll 2
        for (Int v = 0; v < kReals; ++v) {
          const auto before = parts[v];
          parts[v] = before * re + parts[kReals + v] * im;
          parts[kReals + v] = parts[kReals + v] * re - before * im;
        }
      }
    }
#pragma GCC unroll 4
    for (Int v = 0; v < Vectors; ++v) parts[v] = parts[v] / hn::Set(D(), real);
  }
};

template <Int Rows, typename T, Int Vectors>
HWY_INLINE void solveRows(const Strided<T> l, bool hasUnitDiagonal, T* x, Int step, Int top,
                          const T* upcoming) {
  PanelRow<T, Vectors> rows[Rows];
  const T* factors[Rows];
#pragma GCC unroll 6
  for (Int r = 0; r < Rows; ++r) {
    // Rows beyond the last repeat it, and are not stored.
    const Int i = std::min(top + r, l.cols - 1);
    rows[r].load(x + i * step);
    factors[r] = &l(i - (l.cols - l.rows), 0);
  }
  for (Int j = 0; j < top; ++j) {
    hwy::Prefetch(upcoming + j * Rows);
    PanelRow<T, Vectors> solved;
    solved.load(x + j * step);
#pragma GCC unroll 6
    for (Int r = 0; r < Rows; ++r) rows[r].subtract(factors[r][j * l.colStride], solved);
  }
#pragma GCC unroll 6
  for (Int r = 0; r < Rows; ++r) {
    if (top + r >= l.cols) return;
    const Int at = (top + r) * l.colStride;
    if (!hasUnitDiagonal) rows[r].divide(factors[r][at]);
    rows[r].store(x + (top + r) * step);
#pragma GCC unroll 6
    for (Int later = 0; later < Rows; ++later) {
      if (later > r) rows[later].subtract(factors[later][at], rows[r]);
    }
  }
}

// Six rows take three quarters of the registers. Groups of four leave none to waste at the end.
template <typename T, Int Vectors>
void solvePanel(const Strided<T>& lower, bool hasUnitDiagonal, T* x, Int step, const T* upcoming) {
  const Int end = lower.cols;
  const Int first = end - lower.rows;
  Int top = first;
  for (; end - top > 8 || end - top == 6 || end - top == 5; top += 6)
    solveRows<6, T, Vectors>(lower, hasUnitDiagonal, x, step, top, upcoming + (top - first) * end);
  for (; top < end; top += 4)
    solveRows<4, T, Vectors>(lower, hasUnitDiagonal, x, step, top, upcoming + (top - first) * end);
}

template <typename T, Int Vectors>
constexpr PanelSolver<T> kSolver{PanelRow<T, Vectors>::kReals * PanelRow<T, Vectors>::kLanes,
                                 solvePanel<T, Vectors>};

template <typename T>
constexpr PanelSolvers<T> kSolvers{kSolver<T, kMostVectors>, kSolver<T, kIsComplex<T> ? 2 : 1>};

}  // namespace

const PanelSolverTable* solverTable() {
  static constexpr PanelSolverTable kTable{kSolvers<float>, kSolvers<double>, kSolvers<Complex64>,
                                           kSolvers<Complex128>};
  return &kTable;
}

}  // namespace householder::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace householder {

HWY_EXPORT(solverTable);

const PanelSolverTable& panelSolverTable() { return *HWY_DYNAMIC_DISPATCH(solverTable)(); }

}  // namespace householder
#endif
