// The QR iteration does its fine-grained work on a copy of a small diagonal block, and applies the
// product of the transformations to the rest of the matrix afterwards.
#pragma once

#include <cmath>
#include <limits>

#include "runtime/workspace.h"
#include "spectral/reduce/passes.h"

namespace householder::spectral {

// The two shifts of one bulge: first ± i·imaginary if that is not 0, and then first = second.
template <typename Real>
struct ShiftPair {
  Real first;
  Real second;
  Real imaginary;
};

// T = Uᵀ (the block) U. Both are padded with rows of zeros to a multiple of kRowStep.
template <typename Real>
struct Window {
  Dense<Real> t;
  Dense<Real> u;
};

// A chain of bulges, three rows apart, in the unreduced block from `begin` to `end` of a window.
// Either may lie outside the window.
template <typename Real>
struct Chain {
  const ShiftPair<Real>* shifts;
  Int count;
  Int begin;
  Int end;
};

// Advances the chain while its leader's row goes from `from` to `to`. A bulge is made when it
// reaches `begin`, and vanishes at `end`.
void chase(const Window<float>& window, const Chain<float>& chain, Int from, Int to);
void chase(const Window<double>& window, const Chain<double>& chain, Int from, Int to);

// Brings T, from row `begin`, to real Schur form. Returns false if it does not converge.
template <typename Real>
bool solveWindow(const Window<Real>& window, Int begin);

// Aggressive early deflation (Braman, Byers and Mathias). T is in Schur form from row 1, and is
// tied to row 0 by `spike` times row 1 of U. Moves to the end the eigenvalues whose tie is
// negligible, and returns the row where they start.
template <typename Real>
Int separateConverged(const Window<Real>& window, Real spike);

// Writes the tie for the rows before `end` into column 0, and restores Hessenberg form.
template <typename Real>
void restoreHessenberg(const Window<Real>& window, Real spike, Int end);

// Below this an element is negligible in any matrix that has been scaled.
template <typename Real>
constexpr Real kTiny = std::numeric_limits<Real>::min() / std::numeric_limits<Real>::epsilon();

// Whether h(k, k − 1) can be set to zero. Besides being small beside its neighbours it must not
// move the nearby eigenvalues, which keeps the small ones of a graded matrix (Ahues and Tisseur).
template <typename Real>
bool isNegligible(const Dense<Real>& h, Int k) {
  constexpr double kEpsilon = std::numeric_limits<Real>::epsilon();
  const double below = std::abs(h(k, k - 1));
  if (below <= kTiny<Real>) return true;
  double nearby = double{std::abs(h(k - 1, k - 1))} + std::abs(h(k, k));
  if (nearby == 0 && k > 1) nearby = std::abs(h(k - 1, k - 2));
  if (h(k - 1, k - 1) == 0 && h(k, k) == 0 && k + 1 < h.cols) nearby += std::abs(h(k + 1, k));
  if (below > kEpsilon * nearby) return false;
  const double above = std::abs(h(k - 1, k));
  const double gap = std::abs(double{h(k - 1, k - 1)} - h(k, k));
  const double scale = std::max({below, above, gap, double{std::abs(h(k, k))}});
  return below * (above / scale) <=
         std::max<double>(kTiny<Real>, kEpsilon * std::abs(h(k, k)) * (gap / scale));
}

// The first row of the unreduced block that ends at `end`. Makes the split exact.
template <typename Real>
Int splitBlock(const Dense<Real>& h, Int begin, Int end) {
  Int k = end - 1;
  while (k > begin && !isNegligible(h, k)) --k;
  if (k > begin) h(k, k - 1) = 0;
  return k;
}

// Shifts that owe nothing to the eigenvalues near row k, to break a cycle that makes no progress.
template <typename Real>
ShiftPair<Real> exceptionalShifts(const Dense<Real>& h, Int k) {
  const Real size = std::abs(h(k, k - 1)) + std::abs(h(k - 1, k - 2));
  const Real centre = h(k, k) + size * Real{0.75};
  return {centre, centre, size * Real{0.66}};
}

// The positive imaginary part of the eigenvalues of a standard 2×2 block at k; 0 if none starts.
template <typename Real>
Real imaginaryPart(const Dense<Real>& t, Int k) {
  if (k + 1 == t.cols || t(k + 1, k) == 0) return 0;
  return std::sqrt(std::abs(t(k + 1, k))) * std::sqrt(std::abs(t(k, k + 1)));
}

template <typename Real>
void readEigenvalues(const Dense<Real>& t, std::complex<Real>* values) {
  for (Int k = 0; k < t.cols; ++k) {
    values[k] = {t(k, k), imaginaryPart(t, k)};
    if (values[k].imag() == 0) continue;
    values[k + 1] = std::conj(values[k]);
    ++k;
  }
}

}  // namespace householder::spectral
