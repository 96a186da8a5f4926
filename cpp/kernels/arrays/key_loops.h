// Ranking works on keys: integers that ascend in the order that is wanted. They are the kernel's
// own copy, so another thread that writes the matrix cannot lead a search out of its array.
#pragma once

#include <cstdint>
#include <limits>
#include <tuple>
#include <utility>

#include "base/matrix.h"

namespace householder::arrays {

using WideKey = std::pair<std::int64_t, std::uint64_t>;

template <typename T>
using Key = std::conditional_t<sizeof(T) <= 4, std::int32_t,
                               std::conditional_t<sizeof(T) == 8, std::int64_t, WideKey>>;

struct Order {
  bool isDescending;
  bool putsNaNFirst;
  // -0 is less than 0, rather than equal to it.
  bool partsZeros;
};

// Gives the bits of floats the order of their values. It is its own inverse.
template <typename Bits>
Bits reverseNegative(Bits bits) {
  return bits < 0 ? bits ^ std::numeric_limits<Bits>::max() : bits;
}

// The key at some rank, and the next in order if there is one.
template <typename K>
struct Neighbours {
  K at, next;
};

// Of some keys, how many lay below a range and how many within it.
struct Tally {
  Int below, within;
};

template <typename T>
struct KeyLoops {
  // Writes the keys, and returns the number of NaNs.
  Int (*load)(const T* values, Int count, Order order, Key<T>* keys);
  // Moves the keys from `least` to `most` to the front.
  Tally (*keepWithin)(Key<T>* keys, Int count, Key<T> least, Key<T> most);
  // Overwrites the keys.
  Neighbours<Key<T>> (*select)(Key<T>* keys, Int count, Int rank);
  // Moves to the front, in their order, some keys that include the first k in a stable sort. Writes
  // where they were, and returns their number. `spare` has room for `count`.
  Int (*shortlist)(Key<T>* keys, Int count, Int k, Key<T>* spare, std::int32_t* positions);
  // Finds the row of the first least key in each column of a matrix whose rows are contiguous.
  void (*leastAcross)(Strided<T> a, Order order, Key<T>* least, std::int32_t* rows);
};

using KeyLoopTables =
    std::tuple<KeyLoops<float>, KeyLoops<double>, KeyLoops<std::int8_t>, KeyLoops<std::int16_t>,
               KeyLoops<std::int32_t>, KeyLoops<std::int64_t>, KeyLoops<Int128>>;

// The loops for this processor.
const KeyLoopTables& keyLoopTables();

template <typename T>
const KeyLoops<T>& keyLoops() {
  return std::get<KeyLoops<T>>(keyLoopTables());
}

}  // namespace householder::arrays
