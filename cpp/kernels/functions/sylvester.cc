// Sylvester equations and square roots of Schur forms. Both halve their matrices recursively, so
// that nearly all the work is gemm (Jonsson and Kågström, 2002; Deadman, Higham and Ralha, 2013).
#include <vector>

#include "generated/kernels/least_eigenvalue_gap.h"
#include "generated/kernels/schur_root.h"
#include "generated/kernels/schur_sylvester.h"
#include "kernels/blas.h"
#include "kernels/functions/quasi_triangular.h"
#include "kernels/functions/substitution.h"
#include "tuning/spectral.h"

namespace householder::functions {
namespace {

// Solves (I ⊗ A + Bᵀ ⊗ I) vec X = vec C.
template <int M, int N, typename T>
void eliminate(const Dense<T>& a, const Dense<T>& b, const Dense<T>& c) {
  solveForBlock<M, N>(c, [&](int i, int j, auto& row) {
    for (int k = 0; k < M; ++k) row[k + j * M] += a(i, k);
    for (int k = 0; k < N; ++k) row[i + k * M] += b(k, j);
  });
}

template <typename T>
void solveBlocks(const Dense<T>& a, const Dense<T>& b, const Dense<T>& c) {
  if constexpr (!kIsComplex<T>) {
    if (c.size() == 4) return eliminate<2, 2>(a, b, c);
    if (c.rows == 2) return eliminate<2, 1>(a, b, c);
    if (c.cols == 2) return eliminate<1, 2>(a, b, c);
  }
  c(0, 0) /= a(0, 0) + b(0, 0);
}

// For a B that is a single diagonal block.
template <typename T>
void substitutePanel(const Dense<T>& a, const Dense<T>& b, const Dense<T>& c) {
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

template <typename T>
void substitute(const Dense<T>& a, const Dense<T>& b, const Dense<T>& c) {
  for (Int left = 0; left < c.cols;) {
    const Int width = startsPair(b, left) ? 2 : 1;
    const Dense<T> panel = c.block(0, left, c.rows, width);
    for (Int j = left; j < left + width; ++j) {
      for (Int k = 0; k < left; ++k) subtractMultiple(c.rows, b(k, j), &c(0, k), &c(0, j));
    }
    substitutePanel(a, b.block(left, left, width, width), panel);
    left += width;
  }
}

// Solves A X + X B = C in place, for Schur forms A and B.
template <typename T>
void solve(const Dense<T>& a, const Dense<T>& b, const Dense<T>& c) {
  const Int m = c.rows;
  const Int n = c.cols;
  if (m == 0 || n == 0) return;
  if (std::max(m, n) <= tuning::kLargestSylvesterLeaf) return substitute(a, b, c);
  if (m >= n) {
    const Int k = splitPoint(a);
    const Dense<T> top = c.block(0, 0, k, n);
    const Dense<T> bottom = c.block(k, 0, m - k, n);
    solve(a.block(k, k, m - k, m - k), b, bottom);
    gemm<T>('N', 'N', -1, a.block(0, k, k, m - k), bottom, 1, top);
    solve(a.block(0, 0, k, k), b, top);
  } else {
    const Int k = splitPoint(b);
    const Dense<T> left = c.block(0, 0, m, k);
    const Dense<T> right = c.block(0, k, m, n - k);
    solve(a, b.block(0, 0, k, k), left);
    gemm<T>('N', 'N', -1, left, b.block(0, k, k, n - k), 1, right);
    solve(a, b.block(k, k, n - k, n - k), right);
  }
}

// The diagonal elements that are blocks by themselves.
template <typename T>
std::vector<T> singleEigenvalues(const Dense<T>& t) {
  std::vector<T> values;
  for (Int i = 0; i < t.rows; ++i) {
    if (!startsPair(t, i - 1) && !startsPair(t, i)) values.push_back(t(i, i));
  }
  return values;
}

// Given the roots of the diagonal blocks on either side of row k, finds the block between them.
template <typename T>
void joinRoots(const Dense<T>& t, Int k) {
  const Int rest = t.rows - k;
  solve(t.block(0, 0, k, k), t.block(k, k, rest, rest), t.block(0, k, k, rest));
}

template <typename T>
void takeRoot(const Dense<T>& t) {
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

}  // namespace

template <typename T>
void schurSylvester(const SchurSylvesterArgs<T>& args) {
  solve(args.a, args.b, args.c);
}

template <typename T>
LeastEigenvalueGapResult leastEigenvalueGap(const LeastEigenvalueGapArgs<T>& args) {
  const std::vector<T> others = singleEigenvalues(args.b);
  double gap = 1;
  for (const T first : singleEigenvalues(args.a)) {
    for (const T second : others) {
      const double sum = abs1(first + second);
      const double size = std::max(abs1(first), abs1(second));
      if (sum == 0) return {0};
      if (sum < gap * size) gap = sum / size;
    }
  }
  return {gap};
}

template <typename T>
void schurRoot(const SchurRootArgs<T>& args) {
  const auto [t, rank] = args;
  for (Int j = rank; j < t.cols; ++j) std::fill_n(&t(rank, j), t.rows - rank, T{});
  takeRoot(t.block(0, 0, rank, rank));
  if (rank < t.cols) joinRoots(t, rank);
}

}  // namespace householder::functions
