// Makes LAPACK's working copy of a matrix, and measures it while it is in cache.
#include <array>
#include <cmath>
#include <vector>

#include "binding/registry.h"
#include "kernels/copy.h"

namespace householder {
namespace {

template <typename T>
double magnitude(T value) {
  if constexpr (kIsComplex<T>) {
    const double square = std::norm(Complex128(value));
    return square > 1e-290 && square < 1e290 ? std::sqrt(square) : std::abs(Complex128(value));
  } else {
    return std::abs(value);
  }
}

template <typename T>
double sumOfMagnitudes(const T* values, Int count) {
  // Independent sums, which the compiler keeps in vector registers.
  constexpr Int kWidth = 8;
  std::array<double, kWidth> sums{};
  Int i = 0;
  for (; i + kWidth <= count; i += kWidth) {
    for (Int lane = 0; lane < kWidth; ++lane) sums[lane] += magnitude(values[i + lane]);
  }
  double total = 0;
  for (; i < count; ++i) total += magnitude(values[i]);
  for (const double sum : sums) total += sum;
  return total;
}

double largestOrNaN(double a, double b) { return std::isnan(a) || a > b ? a : b; }

// load(dtype, from, to, conjugate, part) copies the lower (L) or upper (U) triangle, with zeros in
// the other, or all (A), into a column-major matrix. Returns the copy's 1-norm, which is NaN or
// Infinity if an element is.
void load(Call& call) {
  withFloatType(call.floatDType(), [&](auto zero) {
    using T = decltype(zero);
    const Strided<T> from = call.strided<T>("from");
    const Strided<T> to = call.strided<T>("to");
    const bool conjugated = call.flag("conjugate");
    const char part = call.letter("part", "ALU");
    requireSameShape(from, to);
    if (to.rowStride != 1) throw Failure::argument("to must be column-major");

    call.run(to.size(), [=](Outputs& outputs) {
      if (to.size() == 0) return outputs.add(0);
      const Int grain = columnGrain(to.rows);
      const Int width = from.rowStride == 1 ? 1 : 32;
      std::vector<double> norms((to.cols + grain - 1) / grain);
      parallelRanges(to.cols, grain, [&](Int begin, Int end) {
        double norm = 0;
        for (Int j = begin; j < end; ++j) {
          if ((j - begin) % width == 0) copyColumns(from, to, j, std::min(end, j + width));
          if (conjugated) conjugateColumns(to, j, j + 1);
          T* column = &to(0, j);
          const Int top = part == 'L' ? std::min(j, to.rows) : 0;
          const Int bottom = part == 'U' ? std::min(j + 1, to.rows) : to.rows;
          std::fill(column, column + top, T{});
          std::fill(column + bottom, column + to.rows, T{});
          norm = largestOrNaN(norm, sumOfMagnitudes(column + top, bottom - top));
        }
        norms[begin / grain] = norm;
      });
      double norm = 0;
      for (const double candidate : norms) norm = largestOrNaN(norm, candidate);
      outputs.add(norm);
    });
  });
}

const Registration loadRoutine("load", load);

}  // namespace
}  // namespace householder
