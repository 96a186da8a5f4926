#include "spectral/schur/window.h"

#include "kernels/arithmetic.h"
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

// The eigenvalues of the complex 2×2 block at k, each the nearer one to its diagonal element.
struct EigenvaluePair {
  template <typename T>
  EigenvaluePair(const Dense<T>& h, Int k) : first(h(k, k)), second(h(k + 1, k + 1)) {
    const Complex128 above = h(k, k + 1);
    const Complex128 below = h(k + 1, k);
    const Complex128 half = (first - second) / 2.0;
    // The larger corner must not make the product of the two underflow.
    const Complex128 mean = std::sqrt(above) * std::sqrt(below);
    const double scale = abs1(half) + abs1(mean);
    if (scale == 0) return;
    const Complex128 x = half / scale;
    const Complex128 y = mean / scale;
    const Complex128 root = std::sqrt(times(x, x) + times(y, y));
    const Complex128 sum = times(std::conj(x), root).real() < 0 ? x - root : x + root;
    const Complex128 offset = times(mean, times(y, std::conj(sum)) / std::norm(sum));
    first += offset;
    second -= offset;
    head = sum * scale;
  }

  Complex128 first;
  Complex128 second;
  // With the element below the diagonal, it makes the eigenvector of the first.
  Complex128 head;
};

// Makes the 2×2 block at k triangular, given its eigenvalues and an eigenvector (x, y) of the
// first.
template <typename T>
void triangularize(const Window<T>& window, Int k, Complex128 x, Complex128 y, T first, T second) {
  reflectPair(window, k, x, y);
  window.t(k, k) = first;
  window.t(k + 1, k) = 0;
  window.t(k + 1, k + 1) = second;
}

template <typename Real>
void standardize(const Window<std::complex<Real>>& window, Int k) {
  using T = std::complex<Real>;
  const EigenvaluePair pair(window.t, k);
  triangularize(window, k, pair.head, window.t(k + 1, k), T(pair.first), T(pair.second));
}

template <typename Real>
ShiftPair<std::complex<Real>> trailingShifts(const Dense<std::complex<Real>>& h, Int k) {
  const EigenvaluePair pair(h, k - 1);
  return {std::complex<Real>(pair.first), std::complex<Real>(pair.second), 0};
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

// A ← A + alpha x yᴴ
template <typename T>
void addOuterProduct(T alpha, T* x, T* y, const Dense<T>& a) {
  if constexpr (kIsComplex<T>) {
    const LapackInt rows = narrow(a.rows);
    const LapackInt cols = narrow(a.cols);
    pick<T>(sgemm_, dgemm_, cgemm_, zgemm_)('N', 'C', rows, cols, 1, alpha, x, rows, y, cols, T{1},
                                            a.data, narrow(a.colStride), 1, 1);
  } else {
    gemm<T>('N', 'T', alpha, asColumn(x, a.rows), asColumn(y, a.cols), 1, a);
  }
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

template <typename Real>
void moveBlock(const Window<std::complex<Real>>& window, Int from, Int to,
               std::complex<Real>* /*work*/) {
  const auto& t = window.t;
  for (Int k = from - 1; k >= to; --k) {
    const Complex128 gap = Complex128(t(k + 1, k + 1)) - Complex128(t(k, k));
    triangularize(window, k, t(k, k + 1), gap, t(k + 1, k + 1), t(k, k));
  }
}

}  // namespace

template <typename T>
bool solveWindow(const Window<T>& window, Int begin) {
  constexpr Int kMostStepsForOne = 100;
  const Dense<T>& t = window.t;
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
    const ShiftPair<T> shifts = steps % 10 != 0   ? trailingShifts(t, end - 1)
                                : steps % 20 == 0 ? exceptionalShifts(t, first + 2)
                                                  : exceptionalShifts(t, end - 1);
    chase(window, Chain<T>{&shifts, 1, first, end}, first, end - 1);
  }
  return true;
}

template <typename T>
Int separateConverged(const Window<T>& window, T spike) {
  using Real = Lane<T>;
  const auto& [t, u] = window;
  const Workspace<T> work(t.cols);
  Int end = t.cols;
  for (Int checked = 1; checked < end;) {
    const Int width = end - 1 > checked && t(end - 1, end - 2) != T{} ? 2 : 1;
    const Int k = end - width;
    const Real size = abs1(t(k, k)) + (width == 2 ? imaginaryPart(t, k) : 0);
    const Real tie = abs1(spike) * std::max(abs1(u(1, k)), abs1(u(1, end - 1)));
    const Real bound = std::numeric_limits<Real>::epsilon() * (size > 0 ? size : abs1(spike));
    // After a refused swap, `checked` may fall inside a block.
    const bool isWhole = t(k, k - 1) == T{};
    if (isWhole && tie <= std::max(bound, kTiny<T>)) {
      end = k;
    } else {
      if (isWhole) moveBlock(window, k, checked, work.data());
      checked += width;
    }
  }
  return end;
}

template <typename T>
void restoreHessenberg(const Window<T>& window, T spike, Int end) {
  const auto& [t, u] = window;
  for (Int i = 1; i < end; ++i) t(i, 0) = times(spike, conjugate(u(1, i)));
  const Int height = roundUp(t.rows);
  const Workspace<T> memory(2 * height);
  T* v = memory.data();
  T* w = v + height;
  for (Int head = 1; head + 1 < end; ++head) {
    T* column = t.column(head - 1);
    std::copy_n(column, height, v);
    const Reflector<T> reflector(v, 0, head, height);
    column[head] = reflector.beta;
    std::fill(column + head + 1, column + end, T{});

    const Int top = roundDown(head);
    const Dense<T> rows = t.block(top, head, roundUp(end) - top, t.cols - head);
    pass(Dots<T>{rows, v + top, w});
    addOuterProduct(-conjugate(reflector.tau), v + top, w, rows);
    for (const Dense<T>& columns :
         {t.block(0, head, roundUp(end), end - head), u.block(0, head, height, end - head)}) {
      std::fill_n(w, height, T{});
      pass(Sum<T>{columns, v + head, w});
      addOuterProduct(-reflector.tau, w, v + head, columns);
    }
  }
}

// NOLINTBEGIN(bugprone-macro-parentheses): T is a type.
#define HOUSEHOLDER_WINDOW(T)                          \
  template bool solveWindow(const Window<T>&, Int);    \
  template Int separateConverged(const Window<T>&, T); \
  template void restoreHessenberg(const Window<T>&, T, Int);
// NOLINTEND(bugprone-macro-parentheses)

HOUSEHOLDER_WINDOW(float)
HOUSEHOLDER_WINDOW(double)
HOUSEHOLDER_WINDOW(Complex64)
HOUSEHOLDER_WINDOW(Complex128)

}  // namespace householder::spectral
