// Checks that the arrays of a BLAS or LAPACK call are long enough and do not overlap.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <initializer_list>

#include "binding/call.h"

namespace householder {

// LAPACK adds block sizes to its dimensions, and never ends a loop up to the largest integer.
constexpr Int kLargestDimension = Int{1} << 30;

// The bytes that a routine touches in one argument: `count` runs, `pitch` bytes apart.
struct Region {
  const char* name;
  std::uintptr_t start;
  Int runBytes;
  Int count;
  Int pitch;
  Int elementBytes;
  bool written;

  // From the first byte to the last.
  Int spanBytes() const { return count == 0 ? 0 : (count - 1) * pitch + runBytes; }
};

// A column-major matrix, in elements.
struct Shape {
  Int rows;
  Int cols;
  Int leading;
};

// The checks below are inline and their messages are not, which counts in a small call.
[[noreturn]] void rejectRange(const char* name, Int value, Int least, Int most);
[[noreturn]] void rejectLength(const char* name, Int length, Int needed);

inline void requireRange(const char* name, Int value, Int least, Int most = kMaxLapackInt) {
  if (value < least || value > most) rejectRange(name, value, least, most);
}

inline void requireLength(const char* name, Int length, Int needed) {
  if (length < needed) rejectLength(name, length, needed);
}

void requireThat(bool holds, const char* message);

// For a legal argument that would overflow an integer inside the routine.
void requireIndexable(const char* name, Int value, Int most = kMaxLapackInt);

// Throws if a written region shares a byte with another. Returns the number of elements touched,
// taking eight bytes for one.
Int requireDisjoint(std::initializer_list<Region> regions);

// Throws unless the array of `length` elements holds `shape`.
inline Region regionOf(const char* name, const void* data, Int length, Int elementBytes,
                       Shape shape, bool written) {
  const auto start = reinterpret_cast<std::uintptr_t>(data);
  const auto [rows, cols, leading] = shape;
  if (rows <= 0 || cols <= 0) return {name, start, 0, 0, 0, elementBytes, written};
  requireLength(name, length, (cols - 1) * leading + rows);
  return {name, start, rows * elementBytes, cols, leading * elementBytes, elementBytes, written};
}

// A few elements that stand in for an empty array: kernels load one before they look at the count.
void* spareElements();

// What to pass for a region.
inline void* dataOf(const Region& region) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): it was a pointer.
  return region.count == 0 ? spareElements() : reinterpret_cast<void*>(region.start);
}

// Ends a call that only asks how long an array must be.
void reportLength(Call& call, Int length);

template <typename T>
Region matrixRegion(const Array<T>& array, Int rows, Int cols, Int leading, bool written) {
  return regionOf(array.name, array.data, array.length, sizeof(T), {rows, cols, leading}, written);
}

template <typename T>
Region vectorRegion(const Array<T>& array, Int length, Int increment, bool written) {
  return matrixRegion(array, 1, length, std::abs(increment), written);
}

template <typename T>
Region arrayRegion(const Array<T>& array, Int length, bool written) {
  return matrixRegion(array, length, 1, length, written);
}

// For the formulas in routines/, which are written to read the same in C++ and JavaScript.
inline Int min(Int a, Int b) { return a < b ? a : b; }
inline Int max(Int a, Int b) { return a < b ? b : a; }

// No array bounds a stride that is never taken, yet LAPACK computes with it and may overflow. These
// give the least legal stride in its place.
inline Int usedLeading(Int leading, Int rows, Int cols) {
  return rows > 0 && cols > 1 ? leading : max(1, rows);
}
inline Int usedIncrement(Int increment, Int length) {
  return length > 1 ? increment : std::clamp<Int>(increment, -1, 1);
}

}  // namespace householder
