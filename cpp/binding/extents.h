// Checks that the arrays of a BLAS or LAPACK call are long enough and do not overlap.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <initializer_list>

#include "binding/call.h"

namespace householder {

// The bytes that a routine touches in one argument: `count` runs, `pitch` bytes apart.
struct Region {
  const char* name;
  std::uintptr_t start;
  Int runBytes;
  Int count;
  Int pitch;
  bool written;
};

// Throws unless `least <= value <= most`.
void requireRange(const char* name, Int value, Int least, Int most = kMaxLapackInt);

void requireLength(const char* name, Int length, Int needed);

// Throws if a written region shares a byte with another. Returns the number of elements touched,
// taking eight bytes for one.
Int requireDisjoint(std::initializer_list<Region> regions);

template <typename T>
Region matrixRegion(const Array<T>& array, Int rows, Int cols, Int leading, bool written) {
  const bool empty = rows <= 0 || cols <= 0;
  requireLength(array.name, array.length, empty ? 0 : (cols - 1) * leading + rows);
  const Int bytes = sizeof(T);
  const auto start = reinterpret_cast<std::uintptr_t>(array.data);
  return {array.name, start, rows * bytes, empty ? 0 : cols, leading * bytes, written};
}

template <typename T>
Region vectorRegion(const Array<T>& array, Int length, Int increment, bool written) {
  return matrixRegion(array, 1, length, std::abs(increment), written);
}

template <typename T>
Region arrayRegion(const Array<T>& array, Int length, bool written) {
  return matrixRegion(array, length, 1, length, written);
}

// For the extents in routines/, which are written to read the same in C++ and JavaScript.
inline Int min(Int a, Int b) { return std::min(a, b); }
inline Int max(Int a, Int b) { return std::max(a, b); }

}  // namespace householder
