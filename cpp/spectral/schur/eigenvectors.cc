// Back substitution, in blocks of rows and of vectors so that most of it is matrix products.
#include "spectral/schur/eigenvectors.h"

#include <atomic>
#include <tuple>
#include <utility>

#include "generated/kernels/substitute_eigenvectors.h"
#include "kernels/arithmetic.h"
#include "kernels/blas.h"
#include "runtime/parallel.h"
#include "spectral/schur/window.h"
#include "tuning/spectral.h"

namespace householder::spectral {
namespace {

using tuning::kEigenvectorRows;
using tuning::kEigenvectorsInPanel;

// Row k, or the one before it if k is the second row of a 2×2 block.
template <typename T>
Int blockStart(const Dense<T>& t, Int k) {
  if (k <= 0 || k >= t.cols) return std::clamp<Int>(k, 0, t.cols);
  return !kIsComplex<T> && t(k, k - 1) != T{} ? k - 1 : k;
}

// The solution of (T − value) x = 0, in one column or, for a complex value of a real T, in two.
template <typename T, typename Scalar>
struct Substitution {
  static constexpr bool kIsSplit = kIsComplex<Scalar> && !kIsComplex<T>;

  const Dense<T>& t;
  T* re;
  T* im;
  Scalar value;

  Scalar get(Int i) const {
    if constexpr (kIsSplit) {
      return {re[i], im[i]};
    } else {
      return re[i];
    }
  }

  // Stores x[k], and takes its part out of the equations from `top` to `end`.
  void settle(Int k, Scalar x, Int top, Int end) const {
    const T* column = t.column(k);
    const auto subtract = [&](T* to, T part) {
      to[k] = part;
      for (Int i = top; i < end; ++i) to[i] -= times(column[i], part);
    };
    if constexpr (kIsSplit) {
      subtract(re, static_cast<T>(x.real()));
      subtract(im, static_cast<T>(x.imag()));
    } else {
      subtract(re, static_cast<T>(x));
    }
  }

  // At a repeated eigenvalue a pivot vanishes, and is replaced by one the size of a rounding error.
  Scalar reciprocal(Scalar pivot) const {
    const double least =
        std::max<double>(std::numeric_limits<Lane<T>>::epsilon() * abs1(value), kTiny<T>);
    const double size = abs1(pivot);
    if (size < least) return 1 / least;
    if constexpr (kIsComplex<Scalar>) {
      if (size > 1e-140) return std::conj(pivot) * (1 / std::norm(pivot));
    }
    return 1.0 / pivot;
  }

  // Elimination with complete pivoting on the 2×2 block at k.
  void solvePair(Int k, Int top) const {
    const Scalar m[2][2] = {{Wide<T>(t(k, k)) - value, t(k, k + 1)},
                            {t(k + 1, k), Wide<T>(t(k + 1, k + 1)) - value}};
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
      if constexpr (kIsSplit) {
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
        settle(k, get(k) * reciprocal(Wide<T>(t(k, k)) - value), top, k);
      }
      end = k;
    }
  }
};

// The right eigenvectors from `begin` to `end`.
template <typename T>
bool solvePanel(const Dense<T>& t, const Dense<T>& q, Int begin, Int end, const Dense<T>& out) {
  if (begin == end) return true;
  const Workspace<T> memory(end * (end - begin));
  const Dense<T> x{memory.data(), end, end - begin, end};
  std::fill_n(x.data, x.size(), T{});
  for (Int bottom = end; bottom > 0;) {
    const Int top = blockStart(t, bottom - kEigenvectorRows);
    for (Int k = std::max(begin, top); k < end; ++k) {
      T* column = x.column(k - begin);
      const double imaginary = imaginaryPart(t, k);
      if (imaginary == 0) {
        Substitution<T, Wide<T>>{t, column, nullptr, t(k, k)}.solve(k, top, bottom);
      } else {
        const Complex128 value(std::real(t(k, k)), imaginary);
        Substitution<T, Complex128>{t, column, column + end, value}.solve(k++, top, bottom);
      }
    }
    gemm<T>('N', 'N', -1, t.block(0, top, top, bottom - top), x.block(top, 0, bottom - top, x.cols),
            1, x.block(0, 0, top, x.cols));
    bottom = top;
  }
  const Lane<T> limit = std::sqrt(std::numeric_limits<Lane<T>>::max());
  const auto isSafe = [limit](T value) { return abs1(value) < limit; };
  if (!std::all_of(x.data, x.data + x.size(), isSafe)) return false;
  gemm<T>('N', 'N', 1, q.block(0, 0, q.rows, end), x, 0, out.block(0, begin, q.rows, x.cols));
  return true;
}

template <typename T>
bool findRight(const Dense<T>& t, const Dense<T>& q, const Dense<T>& out) {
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

template <typename T>
bool findEigenvectors(const Dense<T>& t, const Dense<T>& q, bool isLeft, const Dense<T>& out) {
  if (!isLeft) return findRight(t, q, out);
  // Left vectors are the right ones of Tᴴ, which in reverse order is a Schur form.
  const Int n = t.cols;
  const Workspace<T> memory(2 * n * n);
  const Dense<T> flipped{memory.data(), n, n, n};
  const Dense<T> reversed{flipped.column(n), n, n, n};
  for (Int j = 0; j < n; ++j) {
    for (Int i = 0; i < std::min(n, j + 2); ++i) flipped(i, j) = conjugate(t(n - 1 - j, n - 1 - i));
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

template bool findEigenvectors(const Dense<double>&, const Dense<double>&, bool,
                               const Dense<double>&);
template bool findEigenvectors(const Dense<Complex128>&, const Dense<Complex128>&, bool,
                               const Dense<Complex128>&);

template <typename T>
SubstituteEigenvectorsResult substituteEigenvectors(const SubstituteEigenvectorsArgs<T>& args) {
  const Dense<T>& t = args.t;
  for (Int k = 2; k < t.rows; ++k) {
    if (t(k, k - 1) != T{} && t(k - 1, k - 2) != T{})
      throw Failure::argument("t must be in Schur form");
  }
  return {findEigenvectors(t, args.q, args.isLeft, args.vectors)};
}

}  // namespace householder::spectral
