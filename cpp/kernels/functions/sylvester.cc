// Sylvester equations and square roots of Schur forms. Both halve their matrices recursively, so
// that nearly all the work is gemm (Jonsson and Kågström, 2002; Deadman, Higham and Ralha, 2013).
#include <array>
#include <random>

#include "binding/registry.h"
#include "kernels/arithmetic.h"
#include "kernels/blas.h"
#include "kernels/functions/quasi_triangular.h"

namespace householder::functions {
namespace {

constexpr Int kLeafOrder = 16;

// y ← y − multiple·x
template <typename T>
void subtractMultiple(Int count, T multiple, const T* x, T* y) {
  for (Int i = 0; i < count; ++i) y[i] -= times(multiple, x[i]);
}

// Solves A X + X B = C in place, for Schur forms A and B.
template <typename T>
class SylvesterSolver {
 public:
  void solve(const Strided<T>& a, const Strided<T>& b, const Strided<T>& c) {
    const Int m = c.rows;
    const Int n = c.cols;
    if (m == 0 || n == 0) return;
    if (std::max(m, n) <= kLeafOrder) return substitute(a, b, c);
    if (m >= n) {
      const Int k = splitPoint(a);
      const Strided<T> top = c.block(0, 0, k, n);
      const Strided<T> bottom = c.block(k, 0, m - k, n);
      solve(a.block(k, k, m - k, m - k), b, bottom);
      gemm('N', 'N', -1, a.block(0, k, k, m - k), bottom, 1, top);
      solve(a.block(0, 0, k, k), b, top);
    } else {
      const Int k = splitPoint(b);
      const Strided<T> left = c.block(0, 0, m, k);
      const Strided<T> right = c.block(0, k, m, n - k);
      solve(a, b.block(0, 0, k, k), left);
      gemm('N', 'N', -1, left, b.block(0, k, k, n - k), 1, right);
      solve(a, b.block(k, k, n - k, n - k), right);
    }
  }

  // The least |λ + μ| / max(|λ|, |μ|) over the 1×1 blocks met so far; 0 after any zero pivot.
  double leastGap() const { return leastGap_; }

 private:
  void substitute(const Strided<T>& a, const Strided<T>& b, const Strided<T>& c) {
    for (Int left = 0; left < c.cols;) {
      const Int width = startsPair(b, left) ? 2 : 1;
      const Strided<T> panel = c.block(0, left, c.rows, width);
      for (Int j = left; j < left + width; ++j) {
        for (Int k = 0; k < left; ++k) subtractMultiple(c.rows, b(k, j), &c(0, k), &c(0, j));
      }
      substitutePanel(a, b.block(left, left, width, width), panel);
      left += width;
    }
  }

  // For a B that is a single diagonal block.
  void substitutePanel(const Strided<T>& a, const Strided<T>& b, const Strided<T>& c) {
    for (Int bottom = c.rows; bottom > 0;) {
      const Int height = startsPair(a, bottom - 2) ? 2 : 1;
      const Int top = bottom - height;
      solveBlocks(a.block(top, top, height, height), b, c.block(top, 0, height, c.cols));
      for (Int j = 0; j < c.cols; ++j) {
        for (Int i = top; i < bottom; ++i) subtractMultiple(top, c(i, j), &a(0, i), &c(0, j));
      }
      bottom = top;
    }
  }

  void solveBlocks(const Strided<T>& a, const Strided<T>& b, const Strided<T>& c) {
    if constexpr (!kIsComplex<T>) {
      if (c.size() == 4) return eliminate<2, 2>(a, b, c);
      if (c.rows == 2) return eliminate<2, 1>(a, b, c);
      if (c.cols == 2) return eliminate<1, 2>(a, b, c);
    }
    const T sum = a(0, 0) + b(0, 0);
    const double scale = std::max(abs1(a(0, 0)), abs1(b(0, 0)));
    leastGap_ = sum == T{} ? 0 : std::min(leastGap_, abs1(sum) / scale);
    c(0, 0) /= sum;
  }

  // Gaussian elimination with partial pivoting on (I ⊗ A + Bᵀ ⊗ I) vec X = vec C.
  template <int M, int N>
  void eliminate(const Strided<T>& a, const Strided<T>& b, const Strided<T>& c) {
    constexpr int kOrder = M * N;
    std::array<std::array<double, kOrder + 1>, kOrder> rows{};
    for (int j = 0; j < N; ++j) {
      for (int i = 0; i < M; ++i) {
        auto& row = rows[i + j * M];
        for (int k = 0; k < M; ++k) row[k + j * M] += a(i, k);
        for (int k = 0; k < N; ++k) row[i + k * M] += b(k, j);
        row[kOrder] = c(i, j);
      }
    }
    for (int k = 0; k < kOrder; ++k) {
      for (int i = k + 1; i < kOrder; ++i) {
        if (std::abs(rows[i][k]) > std::abs(rows[k][k])) std::swap(rows[i], rows[k]);
      }
      if (rows[k][k] == 0) leastGap_ = 0;
      for (int i = k + 1; i < kOrder; ++i) {
        const double ratio = rows[i][k] / rows[k][k];
        for (int j = k + 1; j <= kOrder; ++j) rows[i][j] -= ratio * rows[k][j];
      }
    }
    for (int k = kOrder - 1; k >= 0; --k) {
      const double x = rows[k][kOrder] / rows[k][k];
      for (int i = 0; i < k; ++i) rows[i][kOrder] -= rows[i][k] * x;
      c(k % M, k / M) = static_cast<T>(x);
    }
  }

  double leastGap_ = 1;
};

// Given the roots of the diagonal blocks on either side of row k, finds the block between them.
template <typename T>
void joinRoots(const Strided<T>& t, Int k) {
  const Int rest = t.rows - k;
  SylvesterSolver<T>().solve(t.block(0, 0, k, k), t.block(k, k, rest, rest),
                             t.block(0, k, k, rest));
}

template <typename T>
void takeRoot(const Strided<T>& t) {
  if (t.rows == 0) return;
  if (t.rows == 1 || (t.rows == 2 && startsPair(t, 0))) {
    applyToBlock(t, 0, t, [](Complex128 z) { return std::sqrt(z); });
    return;
  }
  const Int k = splitPoint(t);
  takeRoot(t.block(0, 0, k, k));
  takeRoot(t.block(k, k, t.rows - k, t.rows - k));
  joinRoots(t, k);
}

// schurSylvester(dtype, m, n, a, b, c, probe) overwrites C with the X of A X + X B = C, and returns
// `leastGap`. A `probe` other than 0 first fills C with a fixed pattern of values about that large.
void schurSylvester(Call& call) {
  withFloatType(call.floatDType(), [&](auto zero) {
    using T = decltype(zero);
    const Int m = call.integer("m", 0);
    const Int n = call.integer("n", 0);
    const Strided<T> a = readPacked<T>(call, "a", m, m);
    const Strided<T> b = readPacked<T>(call, "b", n, n);
    const Strided<T> c = readPacked<T>(call, "c", m, n);
    const double probe = call.number("probe");
    call.run(a.size() + b.size() + c.size(), [=](Outputs& outputs) {
      if (probe != 0) {
        std::minstd_rand random;
        const double unit = 4.0 / std::minstd_rand::max();
        std::generate_n(c.data, c.size(), [&] {
          return narrowed<T>(probe * (static_cast<double>(random()) * unit - 2));
        });
      }
      SylvesterSolver<T> solver;
      solver.solve(a, b, c);
      outputs.add(solver.leastGap());
    });
  });
}

// schurRoot(dtype, n, t, rank) overwrites T with its principal square root, taking the rows from
// `rank` on to be zero.
void schurRoot(Call& call) {
  withFloatType(call.floatDType(), [&](auto zero) {
    using T = decltype(zero);
    const Int n = call.integer("n", 0);
    const Strided<T> t = readPacked<T>(call, "t", n, n);
    const Int rank = call.integer("rank", 0, n);
    call.run(t.size(), [=](Outputs&) {
      for (Int j = rank; j < n; ++j) std::fill_n(&t(rank, j), n - rank, T{});
      takeRoot(t.block(0, 0, rank, rank));
      if (rank < n) joinRoots(t, rank);
    });
  });
}

const Registration schurSylvesterRoutine("schurSylvester", schurSylvester);
const Registration schurRootRoutine("schurRoot", schurRoot);

}  // namespace
}  // namespace householder::functions
