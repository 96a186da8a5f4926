// What the matrix functions ask about a square matrix before they choose how to go on.
#include <array>
#include <cfloat>
#include <vector>

#include "binding/registry.h"
#include "kernels/arithmetic.h"
#include "kernels/functions/quasi_triangular.h"
#include "kernels/norm_estimate.h"

namespace householder::functions {

namespace {

template <typename T, typename Predicate>
bool holdsFromDiagonalDown(const Strided<T>& a, Predicate holds) {
  for (Int j = 0; j < a.cols; ++j) {
    for (Int i = j; i < a.rows; ++i) {
      if (!holds(i, j)) return false;
    }
  }
  return true;
}

// squareStructure(dtype, n, a) returns whether A is exactly upper triangular, lower triangular and
// Hermitian.
void squareStructure(Call& call) {
  withFloatType(call.floatDType(), [&](auto zero) {
    using T = decltype(zero);
    const Int n = call.integer("n", 0);
    const Strided<T> a = readPacked<T>(call, "a", n, n);
    call.run(a.size(), [=](Outputs& outputs) {
      outputs.add(holdsFromDiagonalDown(a, [&](Int i, Int j) { return i == j || a(i, j) == T{}; }));
      outputs.add(holdsFromDiagonalDown(a, [&](Int i, Int j) { return i == j || a(j, i) == T{}; }));
      outputs.add(
          holdsFromDiagonalDown(a, [&](Int i, Int j) { return a(i, j) == conjugate(a(j, i)); }));
    });
  });
}

// A finite complex number can have a modulus that is not.
template <typename T>
double magnitude(T value) {
  return kIsComplex<T> ? std::min(magnitudeOf(value), DBL_MAX) : magnitudeOf(value);
}

// Σ |xᵢ| wᵢ
template <typename T>
double weightedMagnitudes(const T* x, const double* weights, Int count) {
  // Independent sums, which the compiler keeps in vector registers.
  constexpr Int kWidth = 8;
  std::array<double, kWidth> sums{};
  Int i = 0;
  for (; i + kWidth <= count; i += kWidth) {
    for (Int k = 0; k < kWidth; ++k) sums[k] += magnitude(x[i + k]) * weights[i + k];
  }
  double total = 0;
  for (; i < count; ++i) total += magnitude(x[i]) * weights[i];
  for (const double sum : sums) total += sum;
  return total;
}

// The range of the factors by which the column sums grew from one power to the next. The growth of
// every later power lies in it too (Collatz and Wielandt).
struct Growth {
  double least = HUGE_VAL;
  double most = 0;

  void include(double factor) {
    least = std::min(least, factor);
    most = std::max(most, factor);
  }
  bool isUniform() const { return most <= 1.04 * least; }
};

// absolutePowerNorms(dtype, n, a, count) returns log₂ ‖|A|ᵏ‖₁ for k from 1 to `count`, or slightly
// more. The column sums of each power are those of the one before times |A|.
void absolutePowerNorms(Call& call) {
  withFloatType(call.floatDType(), [&](auto zero) {
    using T = decltype(zero);
    const Int n = call.integer("n", 1);
    const Strided<T> a = readPacked<T>(call, "a", n, n);
    const Int count = call.integer("count", 2, 64);
    call.run(a.size(), [=](Outputs& outputs) {
      // Sums are kept below this, so that the next ones cannot overflow.
      const double ceiling = 0.25 / static_cast<double>(n);
      std::vector<double> sums(n, ceiling);
      std::vector<double> next(n);
      double logNorm = 0;
      double logGrowth = 0;
      bool settled = false;
      for (Int k = 0; k < count; ++k) {
        if (!settled) {
          for (Int j = 0; j < n; ++j) next[j] = weightedMagnitudes(&a(0, j), sums.data(), n);
          const double largest = *std::max_element(next.begin(), next.end());
          Growth growth;
          for (Int j = 0; j < n && largest > 0; ++j) {
            const double sum = next[j] / largest * ceiling;
            if (sum > 0 || sums[j] > 0) growth.include(sum / sums[j]);
            sums[j] = sum;
          }
          logGrowth = std::log2(largest) - std::log2(ceiling);
          logNorm += logGrowth;
          settled = growth.isUniform();
          logGrowth += std::log2(growth.most);
        } else {
          logNorm += logGrowth;
        }
        outputs.add(logNorm);
      }
    });
  });
}

// powerNormEstimate(dtype, n, a, power) estimates ‖Aᵖ‖₁ from below, in O(p n²). It returns
// Infinity if a product overflows.
void powerNormEstimate(Call& call) {
  withFloatType(call.floatDType(), [&](auto zero) {
    using T = decltype(zero);
    const Int n = call.integer("n", 1);
    const Strided<T> a = readPacked<T>(call, "a", n, n);
    const Int power = call.integer("power", 1, 16);
    call.run(a.size(), [=](Outputs& outputs) {
      std::vector<T> product(n);
      outputs.add(estimateNorm<T>(n, [&](T* x, bool adjoint) {
        for (Int k = 0; k < power; ++k) {
          gemm(adjoint ? kAdjoint<T> : 'N', 'N', 1, a, asColumn(x, n), 0,
               asColumn(product.data(), n));
          std::copy(product.begin(), product.end(), x);
        }
      }));
    });
  });
}

const Registration squareStructureRoutine("squareStructure", squareStructure);
const Registration absolutePowerNormsRoutine("absolutePowerNorms", absolutePowerNorms);
const Registration powerNormEstimateRoutine("powerNormEstimate", powerNormEstimate);

}  // namespace
}  // namespace householder::functions
