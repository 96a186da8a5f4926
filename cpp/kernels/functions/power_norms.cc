// The norms of powers, by which the matrix functions choose their approximants.
#include <array>
#include <cfloat>
#include <vector>

#include "generated/kernels/absolute_power_norms.h"
#include "generated/kernels/power_norm_estimate.h"
#include "kernels/arithmetic.h"
#include "kernels/blas.h"
#include "kernels/norm_estimate.h"

namespace householder::functions {

namespace {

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

}  // namespace

// The column sums of each power are those of the one before times |A|.
template <typename T>
void absolutePowerNorms(const AbsolutePowerNormsArgs<T>& args) {
  const Dense<T>& a = args.a;
  const Int n = a.rows;
  // Sums are kept below this, so that the next ones cannot overflow.
  const double ceiling = 0.25 / static_cast<double>(n);
  std::vector<double> sums(n, ceiling);
  std::vector<double> next(n);
  double logNorm = 0;
  double logGrowth = 0;
  bool settled = false;
  for (Int k = 0; k < args.count; ++k) {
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
    args.logNorms[k] = static_cast<Lane<T>>(logNorm);
  }
}

template <typename T>
PowerNormEstimateResult powerNormEstimate(const PowerNormEstimateArgs<T>& args) {
  const Int n = args.a.rows;
  std::vector<T> product(n);
  return {estimateNorm<T>(n, [&](T* x, bool adjoint) {
    for (Int k = 0; k < args.power; ++k) {
      gemm<T>(adjoint ? kAdjoint<T> : 'N', 'N', 1, args.a, asColumn(x, n), 0,
              asColumn(product.data(), n));
      std::copy(product.begin(), product.end(), x);
    }
  })};
}

}  // namespace householder::functions
