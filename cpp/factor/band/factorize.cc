// LU, Cholesky and QR of a band, by plain loops. On a narrow band LAPACK spends its time in calls
// to BLAS, several for each column.
#include <cmath>
#include <utility>

#include "factor/band/factors.h"
#include "factor/band/outer_product.h"
#include "factor/columns.h"
#include "generated/kernels/factor_band.h"
#include "generated/kernels/measure_band_factors.h"

namespace householder::factor {
namespace {

// See `PivotMeasures` in lib/seam/band.ts.
using Measures = FactorBandResult;

// From so many real elements on, a column repays a call to a vector kernel.
constexpr Int kLeastForVectors = 8;

template <typename T>
bool suitsVectors(Int count) {
  return !kIsComplex<T> && count >= kLeastForVectors;
}

// Within a factor of √2, the largest modulus. Infinity if there is a NaN.
template <typename T>
double largestOf(T* x, Int count) {
  if (count >= 2 * kLeastForVectors) {
    const double largest = largestPartOf<T>(asColumn(x, count), false);
    return std::isnan(largest) ? INFINITY : largest;
  }
  Lane<T> largest = 0;
  Lane<T> sum = 0;
  for (Int i = 0; i < count; ++i) {
    largest = std::max(largest, abs1(x[i]));
    sum += abs1(x[i]);
  }
  return std::isnan(sum) ? INFINITY : largest;
}

// C ← C − x yᵀ, where the elements of y are `step` apart.
template <typename T>
void subtractOuter(const Dense<T> c, const T* x, const T* y, Int step) {
  if constexpr (!kIsComplex<T>) {
    if (suitsVectors<T>(c.rows)) return subtractOuterProduct(c, x, y, step);
  }
  // Along the rows, since a vector that is loaded from elements just stored has to wait for them.
  for (Int i = 0; i < c.rows; ++i) {
    const T factor = x[i];
    for (Int j = 0; j < c.cols; ++j) c(i, j) -= factor * y[j * step];
  }
}

// Adds column k, once it is final.
template <typename T>
void measureColumn(const BandFactors<T>& f, Int k, Measures& measures) {
  const T pivot = f.a(k, k);
  if (f.method == BandMethod::Cholesky) {
    const double root = std::real(pivot);
    if (!(root > 0) && measures.failed < 0) measures.failed = static_cast<double>(k);
    measures.smallestPivot = std::min(measures.smallestPivot, root * root);
    return;
  }
  measures.smallestPivot = std::min<double>(measures.smallestPivot, abs1(pivot));
  const Int height = std::min(k, f.upper);
  measures.largest = std::max(measures.largest, largestOf(&f.a(k - height, k), height + 1));
}

// Copies each column just before `step` first needs it, so that the band passes through the cache
// once. `step(k)` finishes column k, and may change the next `reach`.
template <typename T, typename Step>
Measures sweep(const BandFactors<T>& f, const Dense<T>& diagonals, Int reach, const Step& step) {
  const Int height = f.upper + 1 + f.lower;
  const Int fill = height - diagonals.cols;
  Measures measures{INFINITY, 0, -1};
  for (Int k = -reach; k < f.order && measures.failed < 0; ++k) {
    if (const Int j = k + reach; j < f.order) {
      T* column = &f.a(j - f.upper, j);
      for (Int d = 0; d < height; ++d) column[d] = d < fill ? T{} : diagonals(j, d - fill);
    }
    if (k < 0) continue;
    step(k);
    measureColumn(f, k, measures);
  }
  return measures;
}

template <typename T>
void divideAll(T* x, Int count, T divisor) {
  if (suitsVectors<T>(count)) {
    divide(x, count, divisor);
  } else if (kIsComplex<T> && hasReciprocal(divisor)) {
    const T factor = reciprocalOf(divisor);
    for (Int i = 0; i < count; ++i) x[i] *= factor;
  } else {
    for (Int i = 0; i < count; ++i) x[i] /= divisor;
  }
}

template <typename T>
Measures factorByLu(const BandFactors<T>& f, const Dense<T>& diagonals) {
  // The last column that a pivot row has reached.
  Int right = 0;
  return sweep(f, diagonals, f.upper, [&](Int k) {
    const Int depth = f.depth(k);
    T* column = &f.a(k, k);
    Int row = 0;
    Lane<T> largest = abs1(column[0]);
    for (Int i = 1; i <= depth; ++i) {
      row = abs1(column[i]) > largest ? i : row;
      largest = std::max(largest, abs1(column[i]));
    }
    f.pivots[k] = static_cast<LapackInt>(k + row + 1);
    if (column[row] == T{}) return;
    // Short loops are quicker for always having the same length.
    const Int reach = suitsVectors<T>(depth) ? row + f.upper - f.lower : f.upper;
    right = std::max(right, std::min(f.order - 1, k + reach));
    for (Int j = k; j <= right; ++j) std::swap(f.a(k, j), f.a(k + row, j));
    divideAll(column + 1, depth, column[0]);
    if (right == k) return;
    subtractOuter(f.a.block(k + 1, k + 1, depth, right - k), column + 1, &f.a(k, k + 1),
                  f.a.colStride);
  });
}

template <typename T>
Measures factorByCholesky(const BandFactors<T>& f, const Dense<T>& diagonals) {
  return sweep(f, diagonals, f.lower, [&](Int k) {
    const Int depth = f.depth(k);
    T* column = &f.a(k, k);
    const Lane<T> root = std::sqrt(std::real(column[0]));
    column[0] = root;
    for (Int i = 1; i <= depth; ++i) column[i] /= root;
    // Only the triangle is stored, so the rectangles beneath its blocks go to the vector kernel.
    for (Int left = 1, end = 0; left <= depth; left = end) {
      end = suitsVectors<T>(depth + 1 - left - kLeastForVectors) ? left + kLeastForVectors
                                                                 : depth + 1;
      for (Int j = left; j < end; ++j) {
        T* other = &f.a(k, k + j);
        const T factor = conjugate(column[j]);
        for (Int i = j; i < end; ++i) other[i] -= column[i] * factor;
      }
      if (end > depth) break;
      subtractOuter(f.a.block(k + end, k + left, depth + 1 - end, end - left), column + end,
                    column + left, 1);
    }
  });
}

template <typename T>
Measures factorByQr(const BandFactors<T>& f, const Dense<T>& diagonals) {
  return sweep(f, diagonals, f.upper, [&](Int k) {
    const Int depth = f.depth(k);
    T* column = &f.a(k, k);
    Lane<T> largest = 0;
    for (Int i = 0; i <= depth; ++i) largest = std::max(largest, abs1(column[i]));
    if (largest > 0) {
      // Subnormal elements have too few digits for their phase and length.
      Lane<T> squares = 0;
      for (Int i = 0; i <= depth; ++i) squares += std::norm(column[i] /= largest);
      const Lane<T> top = std::abs(column[0]);
      const bool hasPhase = top > std::numeric_limits<Lane<T>>::min();
      const T image = (hasPhase ? column[0] / top : T{1}) * -std::sqrt(squares);
      divideAll(column + 1, depth, column[0] - image);
      column[0] = image * largest;
    }
    for (Int j = k + 1; j <= std::min(f.order - 1, k + f.upper); ++j) {
      reflectBy(column + 1, depth, &f.a(k, j));
    }
  });
}

// In a tridiagonal matrix each pivot waits for the one before, so the two functions below keep that
// chain in registers. The elements at most double, so `largest` stays 0.

template <typename T>
Measures factorTridiagonalLu(const BandFactors<T>& f, const Dense<T>& diagonals) {
  const Int n = f.order;
  const T* above = diagonals.column(0);
  const T* main = diagonals.column(1);
  const T* below = diagonals.column(2);
  Lane<T> smallest = INFINITY;
  // What is left of the row that has not been a pivot row yet.
  T first = main[0];
  T second = above[1];
  for (Int k = 0; k + 1 < n; ++k) {
    const T third = k + 2 < n ? above[k + 2] : T{};
    const bool swaps = abs1(below[k]) > abs1(first);
    const T pivot = swaps ? below[k] : first;
    T multiplier = swaps ? first : below[k];
    if (pivot != T{}) divideAll(&multiplier, 1, pivot);
    f.pivots[k] = static_cast<LapackInt>(k + 1 + swaps);
    f.a(k, k) = pivot;
    f.a(k + 1, k) = multiplier;
    f.a(k, k + 1) = swaps ? main[k + 1] : second;
    if (k + 2 < n) f.a(k, k + 2) = swaps ? third : T{};
    first = swaps ? second - multiplier * main[k + 1] : main[k + 1] - multiplier * second;
    second = swaps ? -multiplier * third : third;
    smallest = std::min(smallest, abs1(pivot));
  }
  f.pivots[n - 1] = static_cast<LapackInt>(n);
  f.a(n - 1, n - 1) = first;
  return {std::min(smallest, abs1(first)), 0, -1};
}

template <typename T>
Measures factorTridiagonalCholesky(const BandFactors<T>& f, const Dense<T>& diagonals) {
  Lane<T> smallest = INFINITY;
  Lane<T> lost = 0;
  for (Int k = 0; k < f.order; ++k) {
    const Lane<T> pivot = std::real(diagonals(k, 0)) - lost;
    if (!(pivot > 0)) return {0, 0, static_cast<double>(k)};
    const T below = diagonals(k, 1);
    const Lane<T> root = std::sqrt(pivot);
    f.a(k, k) = root;
    f.a(k + 1, k) = below / root;
    // The root stays out of the chain, unless the quotient could overflow.
    lost = hasReciprocal(pivot) && abs1(below) < pivot * Lane<T>{1e18F}
               ? std::real(below / pivot * conjugate(below))
               : std::norm(below / root);
    smallest = std::min(smallest, pivot);
  }
  return {smallest, 0, -1};
}

}  // namespace

template <typename T>
FactorBandResult factorBand(const FactorBandArgs<T>& args) {
  const BandFactors<T> f(args);
  const Dense<T> diagonals = args.diagonals;
  if (f.method == BandMethod::Qr) return factorByQr(f, diagonals);
  if (f.method == BandMethod::Cholesky) {
    const Dense<T> half = diagonals.block(0, diagonals.cols - 1 - f.lower, f.order, f.lower + 1);
    return f.lower == 1 ? factorTridiagonalCholesky(f, half) : factorByCholesky(f, half);
  }
  const bool isTridiagonal = f.lower == 1 && diagonals.cols == 3 && f.order > 1;
  return isTridiagonal ? factorTridiagonalLu(f, diagonals) : factorByLu(f, diagonals);
}

template <typename T>
MeasureBandFactorsResult measureBandFactors(const MeasureBandFactorsArgs<T>& args) {
  const BandFactors<T> f(args);
  Measures measures{INFINITY, 0, -1};
  for (Int k = 0; k < f.order; ++k) {
    measureColumn(f, k, measures);
    // LAPACK multiplies by a pivot's reciprocal, which may have overflowed.
    if (std::isinf(largestOf(&f.a(k, k), f.depth(k) + 1))) measures.largest = INFINITY;
  }
  return {measures.smallestPivot, measures.largest, measures.failed};
}

}  // namespace householder::factor
