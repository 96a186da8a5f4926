// Measures, scales and multiplies by a band that is stored by diagonals: see `Band` in lib/seam.
#include <array>
#include <climits>
#include <cmath>

#include "base/scalar.h"
#include "generated/kernels/band_exponents.h"
#include "generated/kernels/measure_band.h"
#include "generated/kernels/multiply_band.h"
#include "generated/kernels/rescale_band.h"
#include "runtime/parallel.h"

namespace householder::factor {
namespace {

// So many sums stay in the first cache while every diagonal passes over them.
constexpr Int kTile = 512;

// Calls `visit(element, i, j)` for a band's rows from `top` up to `bottom`, diagonal by diagonal.
template <typename Args, typename Visit>
void forEachInRows(const Args& band, Int top, Int bottom, const Visit& visit) {
  const Int n = band.diagonals.rows;
  for (Int d = band.diagonals.cols - 1; d >= 0; --d) {
    const Int offset = band.upper - d;
    auto* diagonal = band.diagonals.column(d);
    const Int end = std::min(bottom, n - offset);
    for (Int i = std::max(top, -offset); i < end; ++i) visit(diagonal[i + offset], i, i + offset);
  }
}

template <typename T>
double magnitude(T value) {
  if constexpr (kIsComplex<T>) {
    return modulus(value);
  } else {
    return std::abs(value);
  }
}

struct Range {
  void add(double value) {
    least = std::min(least, value);
    largest = std::max(largest, value);
  }
  double spread() const { return least > 0 && std::isfinite(largest) ? least / largest : 0; }

  double least = INFINITY;
  double largest = 0;
};

}  // namespace

template <typename T>
MeasureBandResult measureBand(const MeasureBandArgs<T>& args) {
  const Dense<T> diagonals = args.diagonals;
  Range rows;
  Range cols;
  double margin = INFINITY;
  bool hasNan = false;
  for (Int top = 0; top < diagonals.rows; top += kTile) {
    const Int count = std::min(kTile, diagonals.rows - top);
    std::array<double, kTile> rowSums{};
    std::array<double, kTile> columnSums{};
    forEachInRows(args, top, top + count, [&](T value, Int i, Int j) {
      if (i != j) rowSums[i - top] += magnitude(value);
    });
    for (Int d = 0; d < diagonals.cols; ++d) {
      if (d == args.upper) continue;
      for (Int j = 0; j < count; ++j) columnSums[j] += magnitude(diagonals(top + j, d));
    }
    for (Int j = 0; j < count; ++j) {
      const T element = diagonals(top + j, args.upper);
      const bool isReal = args.isHermitian && std::isfinite(std::imag(element));
      const double main = isReal ? std::abs(std::real(element)) : magnitude(element);
      const double others = columnSums[j] + (args.isHermitian ? rowSums[j] : 0);
      cols.add(main + others);
      rows.add(main + (args.isHermitian ? others : rowSums[j]));
      margin = std::min(margin, main - others);
      hasNan |= std::isnan(main + others);
    }
  }
  return {hasNan ? NAN : cols.largest, std::min(rows.spread(), cols.spread()), margin};
}

template <typename T>
void bandExponents(const BandExponentsArgs<T>& args) {
  const Int n = args.diagonals.rows;
  std::fill_n(args.found, n, INT_MAX);
  forEachInRows(args, 0, n, [&](T value, Int i, Int j) {
    const Lane<T> size = std::max(std::abs(std::real(value)), std::abs(std::imag(value)));
    if (!(size > 0)) return;
    const Int other = args.others == nullptr ? 0 : args.others[args.ofRows ? j : i];
    std::int32_t& found = args.found[args.ofRows ? i : j];
    found = static_cast<std::int32_t>(std::min<Int>(found, -other - std::ilogb(size)));
  });
  std::replace(args.found, args.found + n, INT_MAX, 0);
}

template <typename T>
void rescaleBand(const RescaleBandArgs<T>& args) {
  forEachInRows(args, 0, args.diagonals.rows, [&](T& value, Int i, Int j) {
    const auto exponent = static_cast<int>(Int{args.rows[i]} + args.cols[j]);
    if constexpr (kIsComplex<T>) {
      value = {std::ldexp(value.real(), exponent), std::ldexp(value.imag(), exponent)};
    } else {
      value = std::ldexp(value, exponent);
    }
  });
}

template <typename T>
void multiplyBand(const MultiplyBandArgs<T>& args) {
  parallelRanges(args.x.rows, kTile, [&](Int top, Int bottom) {
    for (Int col = 0; col < args.x.cols; ++col) {
      const T* x = args.x.column(col);
      T* y = args.y.column(col);
      std::fill(y + top, y + bottom, T{});
      forEachInRows(args, top, bottom, [=](T value, Int i, Int j) { y[i] += value * x[j]; });
    }
  });
}

}  // namespace householder::factor
