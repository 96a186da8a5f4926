// A small eigenproblem or Schur form, which fits in one window of the QR iteration.
#include "generated/kernels/small_eig.h"
#include "generated/kernels/small_schur.h"
#include "kernels/arithmetic.h"
#include "spectral/conjugate_pairs.h"
#include "spectral/schur/eigenvectors.h"
#include "spectral/schur/window.h"
#include "spectral/small/unblocked.h"

namespace householder::spectral {
namespace {

// Whether a row or column is zero but for its diagonal. A permutation then gives its eigenvalue
// exactly, and the staged path makes one.
template <typename T>
bool isolatesEigenvalue(const Dense<T>& a) {
  for (Int k = 0; k < a.cols; ++k) {
    bool inRow = false;
    bool inColumn = false;
    for (Int i = 0; i < a.cols && !(inRow && inColumn); ++i) {
      inRow = inRow || (i != k && a(k, i) != T{});
      inColumn = inColumn || (i != k && a(i, k) != T{});
    }
    if (!inRow || !inColumn) return true;
  }
  return false;
}

// A ← D⁻¹ A D, for powers of two that give each row about the norm of its column (Parlett and
// Reinsch, with the 2-norms of James, Langou and Lowery). False if that takes extreme scales.
template <typename T>
bool balance(const Dense<T>& a, double* scales) {
  constexpr int kMostRounds = 40;
  const Int n = a.cols;
  std::fill_n(scales, n, 1);
  for (int round = 0; round < kMostRounds; ++round) {
    bool isBalanced = true;
    for (Int k = 0; k < n; ++k) {
      double row = 0;
      double column = 0;
      for (Int i = 0; i < n; ++i) {
        row += std::norm(a(k, i));
        column += std::norm(a(i, k));
      }
      if (row < 16 * column && column < 16 * row) continue;
      if (std::min(row, column) < 1e-200) return false;
      const double scale = std::ldexp(1.0, (std::ilogb(row) - std::ilogb(column)) / 4);
      for (Int i = 0; i < n; ++i) a(i, k) *= scale;
      for (Int i = 0; i < n; ++i) a(k, i) /= scale;
      scales[k] *= scale;
      if (scales[k] > 0x1p40 || scales[k] < 0x1p-40) return false;
      isBalanced = false;
    }
    if (isBalanced) return true;
  }
  return false;
}

// Narrowing to float32 may flush the upper corner of a 2×2 block.
template <typename T>
bool hasStandardBlocks(const Dense<T>& t) {
  for (Int k = 1; k < t.cols; ++k) {
    if (t(k, k - 1) != T{} && t(k - 1, k) == T{}) return false;
  }
  return true;
}

template <typename T>
class SmallProblem {
  using W = Wide<T>;
  using Complex = std::complex<Lane<T>>;

 public:
  explicit SmallProblem(const SmallInput<T>& input)
      : input_(input), n_(input.view.cols), arena_(n_ * (2 * roundUp(n_) + 2 * n_ + 4)) {
    const Dense<W> both = arena_.take(roundUp(n_), 2 * n_);
    std::fill_n(both.data, both.size(), 0);
    window = {both.block(0, 0, n_, n_), both.block(0, n_, n_, n_)};
    scales_ = reinterpret_cast<double*>(arena_.take(n_, 1).data);
    values_ = reinterpret_cast<Complex128*>(arena_.take(n_, 2).data);
  }

  Window<W> window{};

  // Unless U is wanted it has no rows, and then costs nothing.
  bool solve(bool balances, bool wantsU, Complex* values) {
    if (!wantsU) window.u.rows = 0;
    if (!input_.load(window.t, false) || isolatesEigenvalue(window.t)) return false;
    if (balances && !balance(window.t, scales_)) return false;
    reduceSmall(window.t, false, wantsU ? window.u : Dense<W>{}, arena_);
    if (!solveWindow(window, 0)) return false;
    readEigenvalues(window.t, values_);
    std::copy_n(values_, n_, values);
    found_ = arena_.take(n_, n_);
    return true;
  }

  bool writeEigenvectors(bool isLeft, const Dense<Complex>& out) const {
    if (out.cols == 0) return true;
    if (!findEigenvectors(window.t, window.u, isLeft, found_)) return false;
    for (Int i = 0; i < n_; ++i) {
      const double scale = isLeft ? 1 / scales_[i] : scales_[i];
      for (Int j = 0; scale != 1 && j < n_; ++j) found_(i, j) *= scale;
    }
    writeUnitEigenvectors(found_, values_, out, 0, n_);
    // Narrowed to float32, a vector of a defective matrix may have overflowed.
    const auto isFinite = [](Complex x) { return std::isfinite(x.real() + x.imag()); };
    if (!std::all_of(out.data, out.data + out.size(), isFinite)) return false;
    const auto [least, largest] = std::minmax_element(scales_, scales_ + n_);
    return *largest <= kHarmlessSpread * *least || hasSmallResiduals(isLeft, out);
  }

 private:
  // Balancing can multiply a residual by the ratio of its largest factor to its least.
  static constexpr double kHarmlessSpread = 2;

  bool hasSmallResiduals(bool isLeft, const Dense<Complex>& vectors) const {
    const Strided<T> a = isLeft ? input_.view.transposed() : input_.view;
    const bool conjugates = isLeft != input_.conjugated;
    double norm = 0;
    double longest = 0;
    double worst = 0;
    for (Int j = 0; j < n_; ++j) {
      const Complex128 value = isLeft ? std::conj(values_[j]) : values_[j];
      double column = 0;
      double length = 0;
      double error = 0;
      for (Int i = 0; i < n_; ++i) {
        Complex128 residual = -value * Complex128(vectors(i, j));
        for (Int k = 0; k < n_; ++k) {
          residual += W(conjugates ? conjugate(a(i, k)) : a(i, k)) * Complex128(vectors(k, j));
        }
        column += magnitudeOf(a(i, j));
        length += abs1(vectors(i, j));
        error += abs1(residual);
      }
      norm = std::max(norm, column);
      longest = std::max(longest, length);
      worst = std::max(worst, error);
    }
    return worst <= 10 * std::numeric_limits<Lane<T>>::epsilon() * norm * longest;
  }

  SmallInput<T> input_;
  Int n_;
  Arena<W> arena_;
  double* scales_;
  Complex128* values_;
  Dense<W> found_{};
};

}  // namespace

template <typename T>
SmallEigResult smallEig(const SmallEigArgs<T>& args) {
  const Int n = args.a.cols;
  SmallProblem<T> problem({args.a, args.aIsConjugated});
  return {problem.solve(true, args.left != nullptr || args.right != nullptr, args.values) &&
          problem.writeEigenvectors(true, roomAt(args.left, n, n)) &&
          problem.writeEigenvectors(false, roomAt(args.right, n, n))};
}

template <typename T>
SmallSchurResult smallSchur(const SmallSchurArgs<T>& args) {
  const Int n = args.a.cols;
  SmallProblem<T> problem({args.a, args.aIsConjugated});
  if (!problem.solve(false, true, args.eigvals)) return {false};
  const Dense<T> t = roomAt(args.t, n, n);
  copyBlock(problem.window.t, t);
  copyBlock(problem.window.u, roomAt(args.q, n, n));
  return {hasStandardBlocks(t)};
}

}  // namespace householder::spectral
