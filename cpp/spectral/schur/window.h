// The QR iteration does its fine-grained work on a copy of a small diagonal block, and applies the
// product of the transformations to the rest of the matrix afterwards.
#pragma once

#include <cmath>
#include <limits>

#include "base/scalar.h"
#include "runtime/workspace.h"
#include "spectral/reduce/passes.h"

namespace householder::spectral {

// The two shifts of one bulge: first ± i·imaginary if that is not 0, and then first = second.
template <typename T>
struct ShiftPair {
  T first;
  T second;
  Lane<T> imaginary;
};

// T = Uᴴ (the block) U. Both are padded with rows of zeros to a multiple of kRowStep.
template <typename T>
struct Window {
  Dense<T> t;
  Dense<T> u;
};

// A chain of bulges, three rows apart, in the unreduced block from `begin` to `end` of a window.
// Either may lie outside the window.
template <typename T>
struct Chain {
  const ShiftPair<T>* shifts;
  Int count;
  Int begin;
  Int end;
};

// Advances the chain while its leader's row goes from `from` to `to`. A bulge is made when it
// reaches `begin`, and vanishes at `end`.
template <typename T>
void chase(const Window<T>& window, const Chain<T>& chain, Int from, Int to);

// Transforms rows and columns k and k + 1, which must be zero to the left and below, by a reflector
// whose first column is along (x, y).
template <typename T>
void reflectPair(const Window<T>& window, Int k, Wide<T> x, Wide<T> y);

// Brings T, from row `begin`, to Schur form. Returns false if it does not converge.
template <typename T>
bool solveWindow(const Window<T>& window, Int begin);

// Aggressive early deflation (Braman, Byers and Mathias). T is in Schur form from row 1, and is
// tied to row 0 by `spike` times row 1 of U. Moves to the end the eigenvalues whose tie is
// negligible, and returns the row where they start.
template <typename T>
Int separateConverged(const Window<T>& window, T spike);

// Writes the tie for the rows before `end` into column 0, and restores Hessenberg form.
template <typename T>
void restoreHessenberg(const Window<T>& window, T spike, Int end);

// Below this an element is negligible in any matrix that has been scaled.
template <typename T>
constexpr Lane<T> kTiny =
    std::numeric_limits<Lane<T>>::min() / std::numeric_limits<Lane<T>>::epsilon();

// Whether h(k, k − 1) can be set to zero. Besides being small beside its neighbours it must not
// move the nearby eigenvalues, which keeps the small ones of a graded matrix (Ahues and Tisseur).
template <typename T>
bool isNegligible(const Dense<T>& h, Int k) {
  constexpr double kEpsilon = std::numeric_limits<Lane<T>>::epsilon();
  const double below = abs1(h(k, k - 1));
  if (below <= kTiny<T>) return true;
  double nearby = double{abs1(h(k - 1, k - 1))} + abs1(h(k, k));
  if (nearby == 0 && k > 1) nearby = abs1(h(k - 1, k - 2));
  if (h(k - 1, k - 1) == T{} && h(k, k) == T{} && k + 1 < h.cols) nearby += abs1(h(k + 1, k));
  if (below > kEpsilon * nearby) return false;
  const double above = abs1(h(k - 1, k));
  const double gap = abs1(Wide<T>(h(k - 1, k - 1)) - Wide<T>(h(k, k)));
  const double scale = std::max({below, above, gap, double{abs1(h(k, k))}});
  return below * (above / scale) <=
         std::max<double>(kTiny<T>, kEpsilon * abs1(h(k, k)) * (gap / scale));
}

// The first row of the unreduced block that ends at `end`. Makes the split exact.
template <typename T>
Int splitBlock(const Dense<T>& h, Int begin, Int end) {
  Int k = end - 1;
  while (k > begin && !isNegligible(h, k)) --k;
  if (k > begin) h(k, k - 1) = 0;
  return k;
}

// Shifts that owe nothing to the eigenvalues near row k, to break a cycle that makes no progress.
template <typename T>
ShiftPair<T> exceptionalShifts(const Dense<T>& h, Int k) {
  const Lane<T> size = abs1(h(k, k - 1)) + abs1(h(k - 1, k - 2));
  const T centre = h(k, k) + size * Lane<T>{0.75};
  return {centre, centre, size * Lane<T>{0.66}};
}

// The positive imaginary part of the eigenvalues of a standard 2×2 block at k; 0 if none starts, as
// none does in a complex T.
template <typename T>
Lane<T> imaginaryPart(const Dense<T>& t, Int k) {
  if (kIsComplex<T> || k + 1 == t.cols || t(k + 1, k) == T{}) return 0;
  return std::sqrt(abs1(t(k + 1, k))) * std::sqrt(abs1(t(k, k + 1)));
}

template <typename T>
void readEigenvalues(const Dense<T>& t, std::complex<Lane<T>>* values) {
  for (Int k = 0; k < t.cols; ++k) {
    values[k] = t(k, k);
    const Lane<T> imaginary = imaginaryPart(t, k);
    if (imaginary == 0) continue;
    values[k].imag(imaginary);
    values[k + 1] = std::conj(values[k]);
    ++k;
  }
}

}  // namespace householder::spectral
