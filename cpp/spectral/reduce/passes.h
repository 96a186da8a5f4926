// Matrix-vector products that share one pass over memory. Row counts are multiples of kRowStep.
#pragma once

#include "base/matrix.h"

namespace householder::spectral {

// A whole number of vectors of any instruction set, so that no loop has a remainder.
constexpr Int kRowStep = 16;

inline Int roundDown(Int row) { return row / kRowStep * kRowStep; }
inline Int roundUp(Int row) { return roundDown(row + kRowStep - 1); }

// The same kind of number in double precision.
template <typename T>
using Wide = std::conditional_t<kIsComplex<T>, Complex128, double>;

// y ← Aᴴ x
template <typename T>
struct Dots {
  Dense<T> a;
  const T* x;
  T* y;
};

// y ← y + A x
template <typename T>
struct Sum {
  Dense<T> a;
  const T* x;
  T* y;
};

// Computes both, on matrices of equal height. Either may have no columns.
template <typename T>
void pass(const Dots<T>& dots, const Sum<T>& sum);

template <typename T>
void pass(const Dots<T>& dots) {
  pass(dots, Sum<T>{dots.a.block(0, 0, dots.a.rows, 0), nullptr, nullptr});
}

template <typename T>
void pass(const Sum<T>& sum) {
  pass(Dots<T>{sum.a.block(0, 0, sum.a.rows, 0), nullptr, nullptr}, sum);
}

// xᴴ y over rows `top` to `end`.
template <typename T>
T dot(T* x, const T* y, Int top, Int end) {
  T result{};
  pass(Dots<T>{asColumn(x + top, end - top), y + top, &result});
  return result;
}

// y ← y + factor x over rows `top` to `end`.
template <typename T>
void addMultiple(T factor, T* x, T* y, Int top, Int end) {
  pass(Sum<T>{asColumn(x + top, end - top), &factor, y + top});
}

}  // namespace householder::spectral
