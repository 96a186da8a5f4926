#include "kernels/load.h"

#include <cmath>

#include "generated/kernels/measured_copy.h"
#include "kernels/arithmetic.h"
#include "kernels/copy.h"
#include "kernels/magnitudes.h"
#include "runtime/workspace.h"

namespace householder {
namespace {

// Each piece of a square matrix keeps its own row sums.
constexpr Int kMostPieces = 16;

Measures measuresOf(const double* sums, Int count) {
  double largest = 0;
  double smallest = INFINITY;
  for (Int i = 0; i < count; ++i) {
    if (std::isnan(sums[i])) return {NAN, 0};
    largest = std::max(largest, sums[i]);
    smallest = std::min(smallest, sums[i]);
  }
  return {largest, largest > 0 && std::isfinite(largest) ? smallest / largest : 0};
}

// Loads columns `begin` to `end`. `rowSums` may be null, and must be for a triangle alone.
template <typename T>
void loadColumns(const Source<T>& from, const Strided<T>& to, Part part, Int begin, Int end,
                 double* columnSums, double* rowSums) {
  constexpr Int kTile = 32;
  const bool isLower = part == Part::Lower || part == Part::Hermitian || part == Part::UnitLower;
  const bool isUpper = part == Part::Upper || part == Part::UnitUpper;
  for (Int j = begin; j < end; ++j) {
    T* column = &to(0, j);
    const Int top = isLower ? std::min(j, to.rows) : 0;
    const Int bottom = isUpper ? std::min(j + 1, to.rows) : to.rows;
    if (from.matrix.rowStride == 1) {
      std::copy_n(&from.matrix(0, j) + top, bottom - top, column + top);
    } else if ((j - begin) % kTile == 0) {
      copyColumns(from.matrix, to, j, std::min(end, j + kTile));
    }
    std::fill(column, column + top, T{});
    std::fill(column + bottom, column + to.rows, T{});
    if (kIsComplex<T> && from.conjugated) {
      for (Int i = top; i < bottom; ++i) column[i] = conjugate(column[i]);
    }
    if (j < to.rows && (part == Part::UnitLower || part == Part::UnitUpper)) column[j] = 1;
    if (part == Part::Hermitian) {
      // A finite imaginary part is dropped; any other must still spoil the norm.
      if (std::isfinite(std::imag(column[j]))) column[j] = std::real(column[j]);
      columnSums[j] =
          magnitudeOf(column[j]) + sumOfMagnitudes(column + j + 1, bottom - j - 1, rowSums + j + 1);
    } else {
      columnSums[j] = sumOfMagnitudes(column + top, bottom - top, rowSums);
    }
  }
}

}  // namespace

template <typename T>
Measures load(const Source<T>& from, const Strided<T>& to, Part part) {
  if (to.size() == 0) return {};
  const Int n = to.cols;
  const bool byRow = to.rows == n && (part == Part::All || part == Part::Hermitian);
  const Int grain = std::max(columnGrain(to.rows), ceilDiv(n, kMostPieces));
  const Int pieces = ceilDiv(n, grain);
  const Workspace<double> sums(byRow ? n * (pieces + 1) : n);
  double* columnSums = sums.data();
  double* rowSums = columnSums + n;
  parallelRanges(n, grain, [&](Int begin, Int end) {
    double* own = byRow ? rowSums + begin / grain * n : nullptr;
    if (byRow) std::fill_n(own, n, 0.0);
    loadColumns(from, to, part, begin, end, columnSums, own);
  });
  if (!byRow) return {measuresOf(columnSums, n).norm, 1};

  // A column of a Hermitian matrix continues along the row of the same number.
  const bool isHermitian = part == Part::Hermitian;
  double* totals = isHermitian ? columnSums : rowSums;
  for (Int piece = isHermitian ? 0 : 1; piece < pieces; ++piece) {
    for (Int i = 0; i < n; ++i) totals[i] += rowSums[piece * n + i];
  }
  const Measures columns = measuresOf(columnSums, n);
  return {columns.norm, std::min(columns.spread, measuresOf(totals, n).spread)};
}

template Measures load(const Source<float>&, const Strided<float>&, Part);
template Measures load(const Source<double>&, const Strided<double>&, Part);
template Measures load(const Source<Complex64>&, const Strided<Complex64>&, Part);
template Measures load(const Source<Complex128>&, const Strided<Complex128>&, Part);

template <typename T>
MeasuredCopyResult measuredCopy(const MeasuredCopyArgs<T>& args) {
  const auto [norm, spread] = load<T>({args.a, args.aIsConjugated}, args.copy, args.part);
  return {norm, spread};
}

}  // namespace householder
