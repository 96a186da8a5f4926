// Products of a real matrix and its transpose with a few vectors, which share one pass over memory.
#pragma once

#include <cstdint>

#include "base/matrix.h"

namespace householder::spectral {

enum class ThinForm : std::uint8_t { Plain, Adjoint, Hermitian };

// A pass takes this many columns of the matrix, and this many vectors.
constexpr Int kThinStep = 4;

// dots ← dots + Aᵀ X, unless the form is Plain; sums ← sums + A W, unless it is Adjoint. Each
// operand has kThinStep columns, except that A may have fewer.
template <typename Real>
struct ThinPass {
  ThinForm form;
  Dense<Real> a;
  Dense<Real> x;
  Dense<Real> dots;
  Dense<Real> w;
  Dense<Real> sums;
};

void run(const ThinPass<float>& pass);
void run(const ThinPass<double>& pass);

}  // namespace householder::spectral
