// The terms and sums of `linearCombinations`, whose numbers vary.
#pragma once

#include <array>

#include "binding/call.h"
#include "binding/extents.h"

namespace householder::functions {

// The coefficients are real, so a complex matrix is handled as its real and imaginary parts.
template <typename T>
struct Combinations {
  using Real = Lane<T>;
  static constexpr Int kMost = 4;

  struct Sum {
    Real* target;
    Real identity;
    std::array<Real, kMost> weights;
  };

  Combinations(Call& call, Int n) : termCount(call.integer("termCount", 1, kMost)) {
    const auto matrix = [&](const char* name) {
      const Array<T> array = call.array<T>(name);
      requireLength(name, array.length, n * n);
      return reinterpret_cast<Real*>(array.data);
    };
    for (Int k = 0; k < termCount; ++k) terms[k] = matrix("term");
    sumCount = call.integer("sumCount", 1, kMost);
    for (Int s = 0; s < sumCount; ++s) {
      sums[s].target = matrix("target");
      sums[s].identity = call.scalar<Real>("identity");
      for (Int k = 0; k < termCount; ++k) sums[s].weights[k] = call.scalar<Real>("weight");
    }
  }

  Int termCount;
  Int sumCount = 0;
  std::array<const Real*, kMost> terms{};
  std::array<Sum, kMost> sums{};
};

}  // namespace householder::functions
