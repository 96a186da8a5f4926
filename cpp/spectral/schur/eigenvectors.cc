// Back substitution, in blocks of rows and of vectors so that most of it is matrix products.
#include "spectral/schur/eigenvectors.h"

#include <atomic>
#include <tuple>
#include <utility>

#include "generated/kernels/real_eigenvectors.h"
#include "kernels/blas.h"
#include "runtime/parallel.h"
#include "spectral/schur/window.h"
#include "tuning/spectral.h"

namespace householder::spectral {
namespace {

using tuning::kEigenvectorRows;
using tuning::kEigenvectorsInPanel;

// Row k, or the one before it if k is the second row of a 2×2 block.
template <typename Real>
Int blockStart(const Dense<Real>& t, Int k) {
  if (k <= 0 || k >= t.cols) return std::clamp<Int>(k, 0, t.cols);
  return t(k, k - 1) != 0 ? k - 1 : k;
}

// The solution of (T − value) x = 0, in one real column or, for a complex value, in two.
template <typename Real, typename Scalar>
struct Substitution {
  const Dense<Real>& t;
  Real* re;
  Real* im;
  Scalar value;

  Scalar get(Int i) const {
    if constexpr (kIsComplex<Scalar>) {
      return {re[i], im[i]};
    } else {
      return re[i];
    }
  }

  // Stores x[k], and takes its part out of the equations from `top` to `end`.
  void settle(Int k, Scalar x, Int top, Int end) const {
    const Real* column = t.column(k);
    const Real real = re[k] = static_cast<Real>(std::real(x));
    for (Int i = top; i < end; ++i) re[i] -= column[i] * real;
    if constexpr (kIsComplex<Scalar>) {
      const Real imaginary = im[k] = static_cast<Real>(x.imag());
      for (Int i = top; i < end; ++i) im[i] -= column[i] * imaginary;
    }
  }

  // At a repeated eigenvalue a pivot vanishes, and is replaced by one the size of a rounding error.
  Scalar reciprocal(Scalar pivot) const {
    const double least =
        std::max<double>(std::numeric_limits<Real>::epsilon() * abs1(value), kTiny<Real>);
    const double size = abs1(pivot);
    if (size < least) return 1 / least;
    if constexpr (kIsComplex<Scalar>) {
      if (size > 1e-140) return std::conj(pivot) * (1 / std::norm(pivot));
    }
    return 1.0 / pivot;
  }

  // Elimination with complete pivoting on the 2×2 block at k.
  void solvePair(Int k, Int top) const {
    const Scalar m[2][2] = {{double{t(k, k)} - value, t(k, k + 1)},
                            {t(k + 1, k), double{t(k + 1, k + 1)} - value}};
    int row = 0;
    int col = 0;
    for (const auto& [i, j] : {std::pair{0, 1}, {1, 0}}) {
      if (abs1(m[i][j]) > abs1(m[row][col])) std::tie(row, col) = std::pair{i, j};
    }
    const Scalar inverse = reciprocal(m[row][col]);
    const Scalar multiplier = m[1 - row][col] * inverse;
    const Scalar second = (get(k + 1 - row) - multiplier * get(k + row)) *
                          reciprocal(m[1 - row][1 - col] - multiplier * m[row][1 - col]);
    settle(k + col, (get(k + row) - m[row][1 - col] * second) * inverse, top, k);
    settle(k + 1 - col, second, top, k);
  }

  // Solves rows `top` to `bottom` for the eigenvalue at `own`.
  void solve(Int own, Int top, Int bottom) const {
    if (own < bottom) {
      if constexpr (kIsComplex<Scalar>) {
        const double above = t(own, own + 1);
        const double larger = std::max(std::abs(above), value.imag());
        settle(own, above / larger, top, own);
        settle(own + 1, {0, value.imag() / larger}, top, own);
      } else {
        settle(own, 1, top, own);
      }
    }
    for (Int end = std::min(own, bottom); end > top;) {
      const Int k = blockStart(t, end - 1);
      if (end - k == 2) {
        solvePair(k, top);
      } else {
        settle(k, get(k) * reciprocal(double{t(k, k)} - value), top, k);
      }
      end = k;
    }
  }
};

// The right eigenvectors from `begin` to `end`.
template <typename Real>
bool solvePanel(const Dense<Real>& t, const Dense<Real>& q, Int begin, Int end,
                const Dense<Real>& out) {
  if (begin == end) return true;
  const Workspace<Real> memory(end * (end - begin));
  const Dense<Real> x{memory.data(), end, end - begin, end};
  std::fill_n(x.data, x.size(), Real{});
  for (Int bottom = end; bottom > 0;) {
    const Int top = blockStart(t, bottom - kEigenvectorRows);
    for (Int k = std::max(begin, top); k < end; ++k) {
      Real* column = x.column(k - begin);
      const double imaginary = imaginaryPart(t, k);
      if (imaginary == 0) {
        Substitution<Real, double>{t, column, nullptr, t(k, k)}.solve(k, top, bottom);
      } else {
        const Complex128 value(t(k, k), imaginary);
        Substitution<Real, Complex128>{t, column, column + end, value}.solve(k++, top, bottom);
      }
    }
    gemm<Real>('N', 'N', -1, t.block(0, top, top, bottom - top),
               x.block(top, 0, bottom - top, x.cols), 1, x.block(0, 0, top, x.cols));
    bottom = top;
  }
  const Real limit = std::sqrt(std::numeric_limits<Real>::max());
  const auto isSafe = [limit](Real value) { return std::abs(value) < limit; };
  if (!std::all_of(x.data, x.data + x.size(), isSafe)) return false;
  gemm<Real>('N', 'N', 1, q.block(0, 0, q.rows, end), x, 0, out.block(0, begin, q.rows, x.cols));
  return true;
}

template <typename Real>
bool findRight(const Dense<Real>& t, const Dense<Real>& q, const Dense<Real>& out) {
  const Int panels = ceilDiv(t.cols, kEigenvectorsInPanel);
  if (panels == 1) return solvePanel(t, q, 0, t.cols, out);
  std::atomic<bool> isSafe{true};
  parallelFor(panels, [&](Int i) {
    const Int end = t.cols - i * kEigenvectorsInPanel;
    if (!solvePanel(t, q, blockStart(t, end - kEigenvectorsInPanel), blockStart(t, end), out))
      isSafe = false;
  });
  return isSafe;
}

}  // namespace

template <typename Real>
bool findEigenvectors(const Dense<Real>& t, const Dense<Real>& q, bool isLeft,
                      const Dense<Real>& out) {
  if (!isLeft) return findRight(t, q, out);
  // Left vectors are the conjugates of the right ones of Tᵀ, which in reverse order is a Schur
  // form.
  const Int n = t.cols;
  const Workspace<Real> memory(2 * n * n);
  const Dense<Real> flipped{memory.data(), n, n, n};
  const Dense<Real> reversed{flipped.column(n), n, n, n};
  for (Int j = 0; j < n; ++j) {
    for (Int i = 0; i < std::min(n, j + 2); ++i) flipped(i, j) = t(n - 1 - j, n - 1 - i);
    std::copy_n(q.column(n - 1 - j), n, reversed.column(j));
  }
  if (!findRight(flipped, reversed, out)) return false;
  copyBlock(out, reversed);
  for (Int j = 0; j < n; ++j) {
    const bool isPair = imaginaryPart(t, j) != 0;
    std::copy_n(reversed.column(n - 1 - j - (isPair ? 1 : 0)), n, out.column(j));
    if (!isPair) continue;
    for (Int i = 0; i < n; ++i) out(i, j + 1) = -reversed(i, n - 1 - j);
    ++j;
  }
  return true;
}

template bool findEigenvectors(const Dense<float>&, const Dense<float>&, bool, const Dense<float>&);
template bool findEigenvectors(const Dense<double>&, const Dense<double>&, bool,
                               const Dense<double>&);

template <typename T>
RealEigenvectorsResult realEigenvectors(const RealEigenvectorsArgs<T>& args) {
  const Dense<T>& t = args.t;
  for (Int k = 2; k < t.rows; ++k) {
    if (t(k, k - 1) != 0 && t(k - 1, k - 2) != 0)
      throw Failure::argument("t must be in Schur form");
  }
  return {findEigenvectors(t, args.q, args.isLeft, args.vectors)};
}

}  // namespace householder::spectral
