// A small real eigenproblem or Schur form, which fits in one window of the QR iteration.
#include "binding/registry.h"
#include "spectral/pairs.h"
#include "spectral/schur/eigenvectors.h"
#include "spectral/schur/window.h"
#include "spectral/small/unblocked.h"

namespace householder::spectral {
namespace {

// Whether a row or column is zero but for its diagonal. A permutation then gives its eigenvalue
// exactly, and the staged path makes one.
bool isolatesEigenvalue(const Dense<double>& a) {
  for (Int k = 0; k < a.cols; ++k) {
    bool inRow = false;
    bool inColumn = false;
    for (Int i = 0; i < a.cols && !(inRow && inColumn); ++i) {
      inRow = inRow || (i != k && a(k, i) != 0);
      inColumn = inColumn || (i != k && a(i, k) != 0);
    }
    if (!inRow || !inColumn) return true;
  }
  return false;
}

// A ← D⁻¹ A D, for powers of two that give each row about the norm of its column (Parlett and
// Reinsch, with the 2-norms of James, Langou and Lowery). False if that takes extreme scales.
bool balance(const Dense<double>& a, double* scales) {
  constexpr int kMostRounds = 40;
  const Int n = a.cols;
  std::fill_n(scales, n, 1);
  for (int round = 0; round < kMostRounds; ++round) {
    bool isBalanced = true;
    for (Int k = 0; k < n; ++k) {
      double row = 0;
      double column = 0;
      for (Int i = 0; i < n; ++i) {
        row += a(k, i) * a(k, i);
        column += a(i, k) * a(i, k);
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
template <typename Real>
bool hasStandardBlocks(const Dense<Real>& t) {
  for (Int k = 1; k < t.cols; ++k) {
    if (t(k, k - 1) != 0 && t(k - 1, k) == 0) return false;
  }
  return true;
}

template <typename Real>
class SmallSchur {
 public:
  explicit SmallSchur(const SmallInput<Real>& input)
      : input_(input), n_(input.view.cols), arena_(n_ * (2 * roundUp(n_) + 2 * n_ + 4)) {
    const Dense<double> both = arena_.take(roundUp(n_), 2 * n_);
    std::fill_n(both.data, both.size(), 0);
    window = {both.block(0, 0, n_, n_), both.block(0, n_, n_, n_)};
    scales_ = arena_.take(n_, 1).data;
    values_ = reinterpret_cast<Complex128*>(arena_.take(n_, 2).data);
  }

  Window<double> window{};

  // Unless U is wanted it has no rows, and then costs nothing.
  bool solve(bool balances, bool wantsU, std::complex<Real>* values) {
    if (!wantsU) window.u.rows = 0;
    if (!input_.load(window.t, false) || isolatesEigenvalue(window.t)) return false;
    if (balances && !balance(window.t, scales_)) return false;
    reduceSmall(window.t, false, wantsU ? window.u : Dense<double>{}, arena_);
    if (!solveWindow(window, 0)) return false;
    readEigenvalues(window.t, values_);
    std::copy_n(values_, n_, values);
    packed_ = arena_.take(n_, n_);
    return true;
  }

  bool writeEigenvectors(bool isLeft, const Dense<std::complex<Real>>& out) const {
    if (out.cols == 0) return true;
    if (!findEigenvectors(window.t, window.u, isLeft, packed_)) return false;
    for (Int i = 0; i < n_; ++i) {
      const double scale = isLeft ? 1 / scales_[i] : scales_[i];
      for (Int j = 0; scale != 1 && j < n_; ++j) packed_(i, j) *= scale;
    }
    unpackEigenvectors(packed_, values_, out, 0, n_);
    // Narrowed to float32, a vector of a defective matrix may have overflowed.
    const auto isFinite = [](std::complex<Real> x) { return std::isfinite(x.real() + x.imag()); };
    return std::all_of(out.data, out.data + out.size(), isFinite);
  }

 private:
  const SmallInput<Real>& input_;
  Int n_;
  Arena<double> arena_;
  double* scales_;
  Complex128* values_;
  Dense<double> packed_{};
};

// smallEig(dtype, a, conjugate, job, values, …) for a real matrix. After `values` come, by job:
// nothing (0), the left vectors (1), the right (2), both (3), or the T and Q of the Schur form (4).
void smallEig(Call& call) {
  withFloatType(call.floatDType(), [&](auto zero) {
    using Real = Lane<decltype(zero)>;
    using Complex = std::complex<Real>;
    const SmallInput<Real> input(call);
    const Int n = input.view.cols;
    if (input.view.rows != n) throw Failure::argument("a must be square");
    const Int job = call.integer("job", 0, 4);
    const bool isSchur = job == 4;
    Complex* values = readVector<Complex>(call, "values", n);
    const Dense<Complex> left = readIf<Complex>(job == 1 || job == 3, call, "left", n, n);
    const Dense<Complex> right = readIf<Complex>(job == 2 || job == 3, call, "right", n, n);
    const Dense<Real> t = readIf<Real>(isSchur, call, "t", n, n);
    const Dense<Real> q = readIf<Real>(isSchur, call, "q", n, n);
    call.run(n * n, [=](Outputs& outputs) {
      SmallSchur<Real> schur(input);
      const bool isSolved = schur.solve(!isSchur, job != 0, values) &&
                            schur.writeEigenvectors(true, left) &&
                            schur.writeEigenvectors(false, right);
      if (isSolved && isSchur) {
        copyBlock(schur.window.t, t);
        copyBlock(schur.window.u, q);
      }
      outputs.add(isSolved && hasStandardBlocks(t) ? 0 : 1);
    });
  });
}

const Registration smallEigRoutine("smallEig", smallEig);

}  // namespace
}  // namespace householder::spectral
