// Divide and conquer for the eigenvectors of a tridiagonal matrix (Cuppen) and the singular vectors
// of a bidiagonal one (Gu and Eisenstat). Both divide all the way down to single rows.
#include <atomic>
#include <cmath>
#include <numeric>
#include <utility>

#include "generated/kernels/divide_and_conquer.h"
#include "runtime/parallel.h"
#include "spectral/divide/merger.h"
#include "spectral/rotation.h"
#include "tuning/spectral.h"

namespace householder::spectral {
namespace {

struct Rows {
  Int begin;
  Int end;

  Int count() const { return end - begin; }
  Int middle() const { return begin + count() / 2; }
};

template <typename Real>
struct Problem {
  Real* d;
  const Real* e;
  Dense<Real> right;
  // Has no columns in an eigenproblem.
  Dense<Real> left;
  std::vector<double> values;

  bool isSingular() const { return left.cols > 0; }
  // The row between the halves of a bidiagonal matrix belongs to neither.
  Rows upperHalf(Rows rows) const { return {rows.begin, rows.middle()}; }
  Rows lowerHalf(Rows rows) const { return {rows.middle() + (isSingular() ? 1 : 0), rows.end}; }
  bool isSolved(Rows rows) const { return rows.count() <= (isSingular() ? 0 : 1); }

  // The matrix is its two halves plus a matrix of rank one, which `start` took off the diagonal.
  bool mergeTridiagonal(Merger<Real>& merger, Rows rows) {
    const Int n = rows.count();
    const Int half = rows.middle() - rows.begin;
    const Dense<Real> q = right.block(rows.begin, rows.begin, n, n);
    const double coupling = e[rows.middle() - 1];
    const double root = std::sqrt(std::abs(coupling));
    double* z = merger.weights();
    for (Int j = 0; j < half; ++j) z[j] = root * q(half - 1, j);
    for (Int j = half; j < n; ++j) z[j] = std::copysign(root, coupling) * q(half, j);
    return merger.merge({&values[rows.begin], q, left, half, -1});
  }

  // Every block but the last has one more column than rows, and its last right vector is null.
  bool mergeBidiagonal(Merger<Real>& merger, Rows rows) {
    const Int n = rows.count();
    const Int pivot = rows.middle() - rows.begin;
    const Int width = rows.end < right.cols ? n + 1 : n;
    const Dense<Real> v = right.block(rows.begin, rows.begin, width, width);
    double* z = merger.weights();
    for (Int j = 0; j <= pivot; ++j) z[j] = double{d[rows.middle()]} * v(pivot, j);
    for (Int j = pivot + 1; j < width; ++j) z[j] = double{e[rows.middle()]} * v(pivot + 1, j);
    if (width > n && z[n] != 0) {
      // One of the halves' two null vectors stays null. Subnormal weights need the division.
      const double larger = std::max(std::abs(z[pivot]), std::abs(z[n]));
      const double c = z[pivot] / larger;
      const double s = z[n] / larger;
      const double length = std::sqrt(c * c + s * s);
      rotateColumns(v, pivot, n, c / length, s / length);
      z[pivot] = larger * length;
    }
    const Dense<Real> u = left.block(rows.begin, rows.begin, n, n);
    return merger.merge({&values[rows.begin], v.block(0, 0, width, n), u, pivot + 1, pivot});
  }

  // Solves `rows`, in which the parts `depth` levels down are solved already.
  bool solve(Merger<Real>& merger, Rows rows, int depth) {
    if (depth == 0 || isSolved(rows)) return true;
    return solve(merger, upperHalf(rows), depth - 1) && solve(merger, lowerHalf(rows), depth - 1) &&
           (isSingular() ? mergeBidiagonal(merger, rows) : mergeTridiagonal(merger, rows));
  }

  // Makes the vectors of single rows, in whole columns.
  void start(Int begin, Int end) {
    const Int n = right.cols;
    for (Int j = begin; j < end; ++j) {
      for (const Dense<Real>& vectors : {right, left}) {
        if (vectors.cols == 0) continue;
        std::fill_n(vectors.column(j), n, Real{});
        vectors(j, j) = 1;
      }
      if (isSingular()) continue;
      values[j] = d[j];
      if (j > 0) values[j] -= std::abs(e[j - 1]);
      if (j + 1 < n) values[j] -= std::abs(e[j]);
    }
  }

  bool solve() {
    constexpr int kEveryLevel = -1;
    const Int n = right.cols;
    values.resize(n);
    parallelRanges(n, 2 * rootGrain(), [&](Int begin, Int end) { start(begin, end); });

    std::vector<Rows> parts{{0, n}};
    int depth = 0;
    for (; (1 << depth) < usableThreads() && (n >> depth) >= 2 * tuning::kLeastRowsPerSubproblem;
         ++depth) {
      std::vector<Rows> halves;
      for (const Rows rows : parts) halves.insert(halves.end(), {upperHalf(rows), lowerHalf(rows)});
      parts = std::move(halves);
    }
    std::atomic<bool> converged{true};
    parallelFor(static_cast<Int>(parts.size()), [&](Int i) {
      Merger<Real> merger(parts[i].count());
      if (!solve(merger, parts[i], kEveryLevel)) converged = false;
    });
    if (depth == 0 || !converged) return converged;
    Merger<Real> merger(n);
    return solve(merger, {0, n}, depth);
  }

  // Puts eigenvalues in ascending order and singular values in descending, with their vectors.
  void sort() {
    const Int n = right.cols;
    std::vector<Int> source(n);
    std::iota(source.begin(), source.end(), 0);
    std::stable_sort(source.begin(), source.end(), [&](Int i, Int j) {
      return isSingular() ? values[i] > values[j] : values[i] < values[j];
    });
    for (Int j = 0; j < n; ++j) d[j] = static_cast<Real>(values[source[j]]);
    std::vector<std::pair<Int, Int>> swaps;
    for (Int first = 0; first < n; ++first) {
      Int j = first;
      for (; source[j] != first; j = std::exchange(source[j], j)) swaps.emplace_back(j, source[j]);
      source[j] = j;
    }
    parallelRanges(n, std::max<Int>(4 * rootGrain(), (n + 1) / 2), [&](Int top, Int bottom) {
      for (const Dense<Real>& a : {right, left}) {
        if (a.cols == 0) continue;
        for (const auto& [i, j] : swaps) {
          std::swap_ranges(a.column(i) + top, a.column(i) + bottom, a.column(j) + top);
        }
      }
    });
  }
};

}  // namespace

template <typename T>
DivideAndConquerResult divideAndConquer(const DivideAndConquerArgs<T>& args) {
  Problem<T> problem{args.d, args.e, args.right, args.left.value_or(Dense<T>{}), {}};
  const bool converged = problem.solve();
  if (converged) problem.sort();
  return {converged};
}

}  // namespace householder::spectral
