#include "spectral/schur/window.h"

#include "spectral/reduce/reflector.h"
#include "spectral/rotation.h"

namespace householder::spectral {
namespace {

using namespace fortran;

// Rotates the 2×2 block at k until it is triangular, or has equal diagonal elements.
template <typename Real>
void standardize(const Window<Real>& window, Int k) {
  const auto& [t, u] = window;
  Real eigenvalues[4];
  Real c = 1;
  Real s = 0;
  pick<Real>(slanv2_, dlanv2_)(t(k, k), t(k, k + 1), t(k + 1, k), t(k + 1, k + 1), eigenvalues[0],
                               eigenvalues[1], eigenvalues[2], eigenvalues[3], c, s);
  for (Int j = k + 2; j < t.cols; ++j) rotate(t(k, j), t(k + 1, j), c, s);
  rotateColumns(t.block(0, 0, k, t.cols), k, k + 1, c, s);
  rotateColumns(u, k, k + 1, c, s);
}

// The eigenvalues of the 2×2 block that ends at row k; of two real ones, the nearer one twice.
template <typename Real>
ShiftPair<Real> trailingShifts(const Dense<Real>& h, Int k) {
  const double half = (double{h(k - 1, k - 1)} - h(k, k)) / 2;
  const double scale = std::abs(half) + std::abs(h(k, k - 1)) + std::abs(h(k - 1, k));
  const double product = (h(k, k - 1) / scale) * (h(k - 1, k) / scale);
  const double discriminant = (half / scale) * (half / scale) + product;
  const double root = std::sqrt(std::abs(discriminant)) * scale;
  const double offset = discriminant < 0 ? half : half - std::copysign(root, half);
  const auto shift = static_cast<Real>(h(k, k) + offset);
  return {shift, shift, static_cast<Real>(discriminant < 0 ? root : 0)};
}

// A ← A + alpha x yᵀ
template <typename Real>
void addOuterProduct(Real alpha, Real* x, Real* y, const Dense<Real>& a) {
  gemm<Real>('N', 'T', alpha, asColumn(x, a.rows), asColumn(y, a.cols), 1, a);
}

// Moves the diagonal block at `from` up to `to`. A swap that would be inaccurate stops it early.
template <typename Real>
void moveBlock(const Window<Real>& window, Int from, Int to, Real* work) {
  const auto& [t, u] = window;
  LapackInt first = narrow(from + 1);
  LapackInt last = narrow(to + 1);
  LapackInt info = 0;
  pick<Real>(strexc_, dtrexc_)('V', narrow(t.cols), t.data, narrow(t.colStride), u.data,
                               narrow(u.colStride), first, last, work, info, 1);
}

}  // namespace

template <typename Real>
bool solveWindow(const Window<Real>& window, Int begin) {
  constexpr Int kMostStepsForOne = 100;
  const Dense<Real>& t = window.t;
  Int steps = 0;
  for (Int end = t.cols; end > begin;) {
    const Int first = splitBlock(t, begin, end);
    if (end - first <= 2) {
      if (end - first == 2) standardize(window, first);
      end = first;
      steps = 0;
      continue;
    }
    if (++steps > kMostStepsForOne) return false;
    const ShiftPair<Real> shifts = steps % 10 != 0   ? trailingShifts(t, end - 1)
                                   : steps % 20 == 0 ? exceptionalShifts(t, first + 2)
                                                     : exceptionalShifts(t, end - 1);
    chase(window, Chain<Real>{&shifts, 1, first, end}, first, end - 1);
  }
  return true;
}

template <typename Real>
Int separateConverged(const Window<Real>& window, Real spike) {
  const auto& [t, u] = window;
  const Workspace<Real> work(t.cols);
  Int end = t.cols;
  for (Int checked = 1; checked < end;) {
    const Int width = end - 1 > checked && t(end - 1, end - 2) != 0 ? 2 : 1;
    const Int k = end - width;
    const Real size = std::abs(t(k, k)) + (width == 2 ? imaginaryPart(t, k) : 0);
    const Real tie = std::abs(spike) * std::max(std::abs(u(1, k)), std::abs(u(1, end - 1)));
    const Real bound = std::numeric_limits<Real>::epsilon() * (size > 0 ? size : std::abs(spike));
    // After a refused swap, `checked` may fall inside a block.
    const bool isWhole = t(k, k - 1) == 0;
    if (isWhole && tie <= std::max(bound, kTiny<Real>)) {
      end = k;
    } else {
      if (isWhole) moveBlock(window, k, checked, work.data());
      checked += width;
    }
  }
  return end;
}

template <typename Real>
void restoreHessenberg(const Window<Real>& window, Real spike, Int end) {
  const auto& [t, u] = window;
  for (Int i = 1; i < end; ++i) t(i, 0) = spike * u(1, i);
  const Int height = roundUp(t.rows);
  const Workspace<Real> memory(2 * height);
  Real* v = memory.data();
  Real* w = v + height;
  for (Int head = 1; head + 1 < end; ++head) {
    Real* column = t.column(head - 1);
    std::copy_n(column, height, v);
    const Reflector<Real> reflector(v, 0, head, height);
    column[head] = reflector.beta;
    std::fill(column + head + 1, column + end, Real{});

    const Int top = roundDown(head);
    const Dense<Real> rows = t.block(top, head, roundUp(end) - top, t.cols - head);
    pass(Dots<Real>{rows, v + top, w});
    addOuterProduct(-reflector.tau, v + top, w, rows);
    for (const Dense<Real>& columns :
         {t.block(0, head, roundUp(end), end - head), u.block(0, head, height, end - head)}) {
      std::fill_n(w, height, Real{});
      pass(Sum<Real>{columns, v + head, w});
      addOuterProduct(-reflector.tau, w, v + head, columns);
    }
  }
}

template bool solveWindow(const Window<float>&, Int);
template bool solveWindow(const Window<double>&, Int);
template Int separateConverged(const Window<float>&, float);
template Int separateConverged(const Window<double>&, double);
template void restoreHessenberg(const Window<float>&, float, Int);
template void restoreHessenberg(const Window<double>&, double, Int);

}  // namespace householder::spectral
