// The order in which partial results are combined. It depends on the length alone, so a result does
// not change with the number of threads or the instruction set.
#pragma once

#include <algorithm>
#include <array>

#include "runtime/parallel.h"
#include "runtime/workspace.h"

namespace householder {

// A leaf keeps this many totals, each of which takes up to kTermsPerTotal terms in a row.
constexpr Int kTotalsPerRun = 32;
constexpr Int kTermsPerTotal = 16;
constexpr Int kLongestRun = kTotalsPerRun * kTermsPerTotal;

// Combines `leaf(begin, end)` over pieces of `grain`, in a balanced tree.
template <typename Leaf, typename Combine>
auto pairwise(Int begin, Int end, Int grain, const Leaf& leaf, const Combine& combine)
    -> decltype(leaf(begin, end)) {
  if (end - begin <= grain) return leaf(begin, end);
  const Int middle = begin + (end - begin + grain - 1) / grain / 2 * grain;
  const auto left = pairwise(begin, middle, grain, leaf, combine);
  return combine(left, pairwise(middle, end, grain, leaf, combine));
}

// `pairwise` over 0…`count`, with subtrees of `share` spread over threads.
template <typename Leaf, typename Combine>
auto parallelPairwise(Int count, Int grain, Int share, const Leaf& leaf, const Combine& combine) {
  if (count <= share) return pairwise(0, count, grain, leaf, combine);
  const Int shares = (count + share - 1) / share;
  const Workspace<decltype(leaf(0, 0))> partials(shares);
  parallelRanges(count, share, [&](Int begin, Int end) {
    partials[begin / share] = pairwise(begin, end, grain, leaf, combine);
  });
  return pairwise(
      0, shares, 1, [&](Int index, Int /*end*/) { return partials[index]; }, combine);
}

// Presents up to `Capacity` strided elements as contiguous ones.
template <typename T, Int Capacity = kLongestRun>
class Gatherer {
 public:
  const T* operator()(const T* first, Int stride, Int count) {
    if (stride == 1) return first;
    T* values = reinterpret_cast<T*>(lanes_.data());
    for (Int i = 0; i < count; ++i) values[i] = first[i * stride];
    return values;
  }

 private:
  // Lanes, because an array of std::complex would be zeroed on every construction.
  std::array<Lane<T>, Capacity * sizeof(T) / sizeof(Lane<T>)> lanes_;
};

}  // namespace householder
