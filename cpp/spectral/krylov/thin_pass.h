// Products of a few real columns with a few vectors, which share one pass over memory.
#pragma once

#include <array>
#include <cstdint>

#include "base/types.h"

namespace householder::spectral {

enum class ThinForm : std::uint8_t { Plain, Adjoint, Hermitian, Gram };

// A pass takes this many columns, and this many vectors.
constexpr Int kThinStep = 4;

// The vectors are interleaved, a cache line of each in turn, so that they make one aligned stream.
template <typename Real>
constexpr Int kLineLength = 64 / sizeof(Real);

// Rows `top` to `end` of some columns, in whole lines. Each pointer is to row `top`.
template <typename Real>
struct Run {
  std::array<const Real*, kThinStep> columns;
  Int top;
  Int end;
};

template <typename Real>
using Runs = std::array<Run<Real>, 3>;

// dots ← dots + Dᵀ X, and sums ← sums + S W. Either of D and S may be null; if neither is, their
// runs have the same rows. `dots` and W are square, and stored row by row.
template <typename Real>
struct ThinPass {
  const Runs<Real>* dotted;
  const Real* x;
  Real* dots;
  const Runs<Real>* summed;
  const Real* w;
  Real* sums;
  // How far the next pass's columns are from these, in elements.
  Int upcoming;
};

void run(const ThinPass<float>& pass);
void run(const ThinPass<double>& pass);

}  // namespace householder::spectral
