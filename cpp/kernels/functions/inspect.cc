// What the matrix functions ask about a square matrix before they choose how to go on.
#include <array>
#include <cfloat>
#include <vector>

#include "binding/registry.h"
#include "factor/blas.h"
#include "kernels/functions/quasi_triangular.h"

namespace householder::functions {

template <typename T>
using RealLacn2 = void(const LapackInt&, T*, T*, LapackInt*, T&, LapackInt&, LapackInt*);
template <typename T>
using ComplexLacn2 = void(const LapackInt&, T*, T*, Lane<T>&, LapackInt&, LapackInt*);

extern "C" {
RealLacn2<float> slacn2_;
RealLacn2<double> dlacn2_;
ComplexLacn2<Complex64> clacn2_;
ComplexLacn2<Complex128> zlacn2_;
}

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

template <typename T>
double magnitude(T value) {
  if constexpr (kIsComplex<T>) {
    const double square = std::norm(Complex128(value));
    return std::isnormal(square) ? std::sqrt(square)
                                 : std::min(std::abs(Complex128(value)), DBL_MAX);
  } else {
    return std::abs(value);
  }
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

// One round of LAPACK's estimator, which asks for products through `request`.
template <typename T>
void lacn2(LapackInt n, T* work, T* x, LapackInt* signs, Lane<T>& estimate, LapackInt& request,
           LapackInt* state) {
  const auto routine = factor::fortran::pick<T>(slacn2_, dlacn2_, clacn2_, zlacn2_);
  if constexpr (kIsComplex<T>) {
    routine(n, work, x, estimate, request, state);
  } else {
    routine(n, work, x, signs, estimate, request, state);
  }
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
      std::vector<T> work(n);
      std::vector<T> x(n);
      std::vector<T> product(n);
      std::vector<LapackInt> signs(n);
      std::array<LapackInt, 3> state{};
      const auto column = [n](std::vector<T>& v) { return Strided<T>{v.data(), n, 1, 1, n}; };
      Lane<T> estimate = 0;
      LapackInt request = 0;
      for (;;) {
        lacn2(static_cast<LapackInt>(n), work.data(), x.data(), signs.data(), estimate, request,
              state.data());
        if (request == 0) return outputs.add(estimate);
        for (Int k = 0; k < power; ++k) {
          factor::gemm(request == 1 ? 'N' : factor::kAdjoint<T>, 'N', 1, a, column(x), 0,
                       column(product));
          x.swap(product);
        }
        const auto isFinite = [](T value) { return std::isfinite(magnitude(value)); };
        if (!std::all_of(x.begin(), x.end(), isFinite)) return outputs.add(HUGE_VAL);
      }
    });
  });
}

const Registration squareStructureRoutine("squareStructure", squareStructure);
const Registration absolutePowerNormsRoutine("absolutePowerNorms", absolutePowerNorms);
const Registration powerNormEstimateRoutine("powerNormEstimate", powerNormEstimate);

}  // namespace
}  // namespace householder::functions
