// The innermost loop of a triangular solve, compiled for each instruction set.
#pragma once

#include <tuple>

#include "base/matrix.h"

namespace householder {

template <typename T>
struct PanelSolver {
  Int width;
  // X ← L⁻¹ X. Row i of X starts at `x + i * step`, with `width` real parts and then any imaginary.
  // An L that is wide is the last rows of a triangle, for whose earlier rows X is solved already.
  // About as many elements as L has are fetched meanwhile, from `upcoming` on.
  void (*solve)(const Strided<T>& lower, bool hasUnitDiagonal, T* x, Int step, const T* upcoming);
};

template <typename T>
struct PanelSolvers {
  // As many vectors as the registers allow, and one.
  PanelSolver<T> wide;
  PanelSolver<T> narrow;
};

using PanelSolverTable = std::tuple<PanelSolvers<float>, PanelSolvers<double>,
                                    PanelSolvers<Complex64>, PanelSolvers<Complex128>>;

const PanelSolverTable& panelSolverTable();

// Those for this processor.
template <typename T>
const PanelSolvers<T>& panelSolvers() {
  return std::get<PanelSolvers<T>>(panelSolverTable());
}

}  // namespace householder
