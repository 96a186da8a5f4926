// Several linear combinations of the same square matrices, in one pass over them.
#include <array>

#include "binding/registry.h"
#include "kernels/copy.h"
#include "kernels/functions/quasi_triangular.h"

namespace householder::functions {
namespace {

constexpr Int kMostMatrices = 4;
constexpr Int kChunk = 256;

// The coefficients are real, so a complex matrix is handled as its real and imaginary parts.
template <typename Real>
struct Combinations {
  struct Sum {
    Real* target;
    Real identity;
    std::array<Real, kMostMatrices> weights;
  };

  Int termCount;
  Int sumCount;
  std::array<const Real*, kMostMatrices> terms;
  std::array<Sum, kMostMatrices> sums;

  // A chunk of every term is read before any target is written, so a target may be a term.
  template <int kTerms>
  void evaluate(Int begin, Int end) const {
    std::array<std::array<Real, kChunk>, kTerms> chunks;
    for (Int start = begin; start < end; start += kChunk) {
      const Int count = std::min(kChunk, end - start);
      for (int k = 0; k < kTerms; ++k) std::copy_n(terms[k] + start, count, chunks[k].data());
      for (Int s = 0; s < sumCount; ++s) {
        const Sum sum = sums[s];
        for (Int i = 0; i < count; ++i) {
          Real value = sum.weights[0] * chunks[0][i];
          for (int k = 1; k < kTerms; ++k) value += sum.weights[k] * chunks[k][i];
          sum.target[start + i] = value;
        }
      }
    }
  }

  void evaluate(Int begin, Int end) const {
    if (termCount == 1) return evaluate<1>(begin, end);
    if (termCount == 2) return evaluate<2>(begin, end);
    if (termCount == 3) return evaluate<3>(begin, end);
    evaluate<4>(begin, end);
  }
};

// combine(dtype, n, termCount, sumCount, terms…, sums…), where each sum is its target, the
// coefficient of the identity and one coefficient for each term.
void combine(Call& call) {
  withFloatType(call.floatDType(), [&](auto zero) {
    using T = decltype(zero);
    using Real = Lane<T>;
    const Int n = call.integer("n", 0);
    const auto matrix = [&](const char* name) {
      return reinterpret_cast<Real*>(readPacked<T>(call, name, n, n).data);
    };
    Combinations<Real> work{};
    work.termCount = call.integer("termCount", 1, kMostMatrices);
    work.sumCount = call.integer("sumCount", 1, kMostMatrices);
    for (Int k = 0; k < work.termCount; ++k) work.terms[k] = matrix("term");
    for (Int s = 0; s < work.sumCount; ++s) {
      auto& sum = work.sums[s];
      sum.target = matrix("target");
      sum.identity = call.scalar<Real>("identity");
      for (Int k = 0; k < work.termCount; ++k) sum.weights[k] = call.scalar<Real>("weight");
    }
    call.run(n * n, [=](Outputs&) {
      constexpr Int kLanes = kIsComplex<T> ? 2 : 1;
      parallelRanges(n, columnGrain(4 * n), [&](Int begin, Int end) {
        work.evaluate(begin * n * kLanes, end * n * kLanes);
        for (Int s = 0; s < work.sumCount; ++s) {
          const auto& sum = work.sums[s];
          for (Int j = begin; j < end; ++j) sum.target[j * (n + 1) * kLanes] += sum.identity;
        }
      });
    });
  });
}

const Registration combineRoutine("combine", combine);

}  // namespace
}  // namespace householder::functions
