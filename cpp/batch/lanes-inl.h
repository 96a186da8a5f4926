// Matrices whose elements are vectors, with one member of a batch in each lane.
//
// Lanes are doubles whatever the dtype. No lane's result depends on another's: a step that some
// lane needs is made for all, and must leave the others as they are. Multiplications and additions
// are not fused, so a difference that is exactly zero for one matrix is so here.
#if defined(HOUSEHOLDER_BATCH_LANES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef HOUSEHOLDER_BATCH_LANES_INL_H
#undef HOUSEHOLDER_BATCH_LANES_INL_H
#else
#define HOUSEHOLDER_BATCH_LANES_INL_H
#endif

#include <hwy/highway.h>

#include "batch/problem.h"

HWY_BEFORE_NAMESPACE();
namespace householder::batch::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<double, 8>;
using V = hn::Vec<Tag>;
using Mask = hn::Mask<Tag>;
constexpr Int kLanes = hn::MaxLanes(Tag{});

HWY_INLINE V all(double value) { return hn::Set(Tag{}, value); }
HWY_INLINE Mask everyLane() { return hn::FirstN(Tag{}, kLanes); }
HWY_INLINE Mask noLane() { return hn::FirstN(Tag{}, 0); }
HWY_INLINE bool isEvery(Mask mask) { return hn::AllTrue(Tag{}, mask); }
HWY_INLINE bool isAny(Mask mask) { return !hn::AllFalse(Tag{}, mask); }
HWY_INLINE Mask isWithin(V x, double least, double most) {
  return hn::And(x >= all(least), x <= all(most));
}

// The power of two at or below a normal magnitude.
HWY_INLINE V leadingPower(V x) { return hn::And(x, all(HUGE_VAL)); }

HWY_INLINE void swapWhere(Mask mask, V& x, V& y) {
  const V first = x;
  const V second = y;
  x = hn::IfThenElse(mask, second, first);
  y = hn::IfThenElse(mask, first, second);
}

// As `Strided`, whose functions are not compiled for this instruction set.
struct Block {
  HWY_INLINE V& operator()(Int i, Int j) const { return data[i * rowStride + j * colStride]; }
  // An element by its place in memory, for a block without gaps.
  HWY_INLINE V& operator[](Int place) const { return data[place]; }
  HWY_INLINE Int size() const { return rows * cols; }
  HWY_INLINE Block transposed() const { return {data, cols, rows, colStride, rowStride}; }
  HWY_INLINE Block corner(Int height, Int width) const {
    return {data, height, width, rowStride, colStride};
  }

  V* data;
  Int rows;
  Int cols;
  Int rowStride;
  Int colStride;
};

HWY_INLINE void copy(Block from, Block to) {
  for (Int j = 0; j < to.cols; ++j) {
    for (Int i = 0; i < to.rows; ++i) to(i, j) = from(i, j);
  }
}

HWY_INLINE void setIdentity(Block a) {
  for (Int place = 0; place < a.size(); ++place) a[place] = all(0);
  for (Int j = 0; j < a.rows && j < a.cols; ++j) a(j, j) = all(1);
}

HWY_INLINE void mirrorLower(Block a) {
  for (Int j = 0; j < a.cols; ++j) {
    for (Int i = j + 1; i < a.rows; ++i) a(j, i) = a(i, j);
  }
}

HWY_INLINE void swapColumnsWhere(Mask mask, Block a, Int p, Int q) {
  for (Int i = 0; i < a.rows; ++i) swapWhere(mask, a(i, p), a(i, q));
}

// Whether every element is at most `most` in magnitude. False for NaN.
HWY_INLINE Mask isBounded(Block a, double most) {
  Mask bounded = everyLane();
  for (Int place = 0; place < a.size(); ++place) {
    bounded = hn::And(bounded, hn::Abs(a[place]) <= all(most));
  }
  return bounded;
}

HWY_INLINE Mask isFinite(Block a) { return isBounded(a, std::numeric_limits<double>::max()); }

// x ← a b
HWY_INLINE void multiply(Block a, Block b, Block x) {
  for (Int j = 0; j < x.cols; ++j) {
    for (Int i = 0; i < x.rows; ++i) {
      V sum = a(i, 0) * b(0, j);
      for (Int k = 1; k < a.cols; ++k) sum = sum + a(i, k) * b(k, j);
      x(i, j) = sum;
    }
  }
}

// The lanes that are solved, and of the others those that surely fail.
struct Outcome {
  Mask isSolved;
  Mask fails;
};

// Cuts blocks from memory that is aligned for vectors.
struct Room {
  HWY_INLINE Block take(Int rows, Int cols, bool isRowMajor = false) {
    next += rows * cols;
    return {next - rows * cols, rows, cols, isRowMajor ? cols : 1, isRowMajor ? 1 : rows};
  }

  V* next;
};

}  // namespace householder::batch::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
