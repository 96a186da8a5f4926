// Several linear combinations of the same square matrices, in one pass over them.
#include "generated/kernels/linear_combinations.h"
#include "kernels/copy.h"

namespace householder::functions {
namespace {

constexpr Int kChunk = 256;

// A chunk of every term is read before any target is written, so a target may be a term.
template <int kTerms, typename T>
void evaluate(const Combinations<T>& work, Int begin, Int end) {
  if constexpr (kTerms > 1) {
    if (work.termCount < kTerms) return evaluate<kTerms - 1>(work, begin, end);
  }
  std::array<std::array<Lane<T>, kChunk>, kTerms> chunks;
  for (Int start = begin; start < end; start += kChunk) {
    const Int count = std::min(kChunk, end - start);
    for (int k = 0; k < kTerms; ++k) std::copy_n(work.terms[k] + start, count, chunks[k].data());
    for (Int s = 0; s < work.sumCount; ++s) {
      const auto sum = work.sums[s];
      for (Int i = 0; i < count; ++i) {
        Lane<T> value = sum.weights[0] * chunks[0][i];
        for (int k = 1; k < kTerms; ++k) value += sum.weights[k] * chunks[k][i];
        sum.target[start + i] = value;
      }
    }
  }
}

}  // namespace

template <typename T>
void linearCombinations(const LinearCombinationsArgs<T>& args) {
  constexpr Int kLanes = kIsComplex<T> ? 2 : 1;
  const Int n = args.n;
  const Combinations<T>& work = args.sums;
  parallelRanges(n, columnGrain(4 * n), [&](Int begin, Int end) {
    evaluate<Combinations<T>::kMost>(work, begin * n * kLanes, end * n * kLanes);
    for (Int s = 0; s < work.sumCount; ++s) {
      const auto& sum = work.sums[s];
      for (Int j = begin; j < end; ++j) sum.target[j * (n + 1) * kLanes] += sum.identity;
    }
  });
}

}  // namespace householder::functions
