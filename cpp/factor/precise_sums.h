// Sums that carry the rounding errors of their additions and products along.
#pragma once

#include <array>
#include <cmath>

#include "base/types.h"

namespace householder::factor {

// Several side by side, so that a loop over them can use vectors.
struct PreciseSums {
  static constexpr Int kCount = 16;

  void add(Int i, double term) {
    const double sum = high[i] + term;
    const double taken = sum - high[i];
    low[i] += (high[i] - (sum - taken)) + (term - taken);
    high[i] = sum;
  }

  double value(Int i) const { return high[i] + low[i]; }

  // Subtracts A x, where A has kCount rows and no gaps.
  void subtractProduct(const double* a, const double* x, Int cols);

  std::array<double, kCount> high{};
  std::array<double, kCount> low{};
};

}  // namespace householder::factor
