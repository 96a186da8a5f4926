// The Stein equation X − A X B = C for Schur forms, halved recursively as sylvester.cc does.
#include <vector>

#include "generated/kernels/schur_stein.h"
#include "kernels/blas.h"
#include "kernels/functions/quasi_triangular.h"
#include "kernels/functions/substitution.h"
#include "runtime/workspace.h"
#include "tuning/spectral.h"

namespace householder::functions {
namespace {

// Solves (I − Bᵀ ⊗ A) vec X = vec C.
template <int M, int N, typename T>
void eliminate(const Dense<T>& a, const Dense<T>& b, const Dense<T>& c) {
  solveForBlock<M, N>(c, [&](int i, int j, auto& row) {
    row[i + j * M] = 1;
    for (int k = 0; k < M * N; ++k) row[k] -= double{a(i, k % M)} * b(k / M, j);
  });
}

template <typename T>
void solveBlocks(const Dense<T>& a, const Dense<T>& b, const Dense<T>& c) {
  if constexpr (!kIsComplex<T>) {
    if (c.size() == 4) return eliminate<2, 2>(a, b, c);
    if (c.rows == 2) return eliminate<2, 1>(a, b, c);
    if (c.cols == 2) return eliminate<1, 2>(a, b, c);
  }
  c(0, 0) /= T{1} - times(a(0, 0), b(0, 0));
}

// Overwrites the columns of C from `left` that a diagonal block of B spans, given those before.
template <typename T>
void substitutePanel(const Dense<T>& a, const Dense<T>& b, const Dense<T>& c, Int left, Int width) {
  // Adds to column j of C what element (i, j) of X B gives, from columns `first` to `end` of X.
  const auto spread = [&](Int i, Int j, Int first, Int end, Int rows) {
    T element{};
    for (Int k = first; k < end; ++k) element += times(c(i, k), b(k, j));
    subtractMultiple(rows, -element, &a(0, i), &c(0, j));
  };
  const Int right = left + width;
  for (Int j = left; j < right; ++j) {
    for (Int i = 0; i < c.rows; ++i) spread(i, j, 0, left, startsPair(a, i) ? i + 2 : i + 1);
  }
  for (Int bottom = c.rows; bottom > 0;) {
    const Int height = startsPair(a, bottom - 2) ? 2 : 1;
    const Int top = bottom - height;
    solveBlocks(a.block(top, top, height, height), b.block(left, left, width, width),
                c.block(top, left, height, width));
    for (Int j = left; j < right; ++j) {
      for (Int i = top; i < bottom; ++i) spread(i, j, left, right, top);
    }
    bottom = top;
  }
}

// Solves in place. `room` has as many elements as C.
template <typename T>
void solve(const Dense<T>& a, const Dense<T>& b, const Dense<T>& c, T* room) {
  const Int m = c.rows;
  const Int n = c.cols;
  if (m == 0 || n == 0) return;
  if (std::max(m, n) <= tuning::kLargestSylvesterLeaf) {
    for (Int left = 0, width = 0; left < n; left += width) {
      width = startsPair(b, left) ? 2 : 1;
      substitutePanel(a, b, c, left, width);
    }
  } else if (m >= n) {
    const Int k = splitPoint(a);
    const Dense<T> top = c.block(0, 0, k, n);
    const Dense<T> bottom = c.block(k, 0, m - k, n);
    const Dense<T> product{room, m - k, n, m - k};
    solve(a.block(k, k, m - k, m - k), b, bottom, room);
    gemm<T>('N', 'N', 1, bottom, b, 0, product);
    gemm<T>('N', 'N', 1, a.block(0, k, k, m - k), product, 1, top);
    solve(a.block(0, 0, k, k), b, top, room);
  } else {
    const Int k = splitPoint(b);
    const Dense<T> left = c.block(0, 0, m, k);
    const Dense<T> right = c.block(0, k, m, n - k);
    const Dense<T> product{room, m, k, m};
    solve(a, b.block(0, 0, k, k), left, room);
    gemm<T>('N', 'N', 1, a, left, 0, product);
    gemm<T>('N', 'N', 1, product, b.block(0, k, k, n - k), 1, right);
    solve(a, b.block(k, k, n - k, n - k), right, room);
  }
}

template <typename T>
std::vector<Complex128> eigenvaluesOf(const Dense<T>& t) {
  std::vector<Complex128> values(t.rows);
  for (Int i = 0; i < t.rows; ++i) {
    values[i] += Complex128(t(i, i));
    if (!startsPair(t, i)) continue;
    const double imaginary = std::sqrt(abs1(t(i, i + 1))) * std::sqrt(abs1(t(i + 1, i)));
    values[i].imag(imaginary);
    values[i + 1].imag(-imaginary);
  }
  return values;
}

}  // namespace

template <typename T>
SchurSteinResult schurStein(const SchurSteinArgs<T>& args) {
  const Workspace<T> room(args.c.size());
  solve(args.a, args.b, args.c, room.data());
  const std::vector<Complex128> others = eigenvaluesOf(args.b);
  double gap = 1;
  for (const Complex128 first : eigenvaluesOf(args.a)) {
    for (const Complex128 second : others) gap = std::min(gap, abs1(1.0 - times(first, second)));
  }
  return {gap};
}

}  // namespace householder::functions
