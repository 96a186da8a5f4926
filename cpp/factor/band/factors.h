// The factors of a band matrix, in LAPACK's layouts.
#pragma once

#include <algorithm>
#include <limits>

#include "base/matrix.h"
#include "base/scalar.h"

namespace householder::factor {

// See `BandMethod` in lib/seam/band.ts.
enum class BandMethod { Lu, Cholesky, Qr };

template <typename T>
struct BandFactors {
  template <typename Args>
  explicit BandFactors(const Args& args)
      : order(args.storage.cols),
        lower(args.lower),
        upper(args.storage.rows - 1 - lower),
        // With columns one element closer together, the band's elements have their own indices.
        a(args.storage.data + upper, order, order, args.storage.colStride - 1),
        method(args.method),
        pivots(args.pivots) {}

  // How many elements of column k lie beneath the diagonal.
  Int depth(Int k) const { return std::min(lower, order - 1 - k); }

  Int order;
  Int lower;
  // The diagonals above the main one, with those that fill in.
  Int upper;
  // Valid only within the band.
  Dense<T> a;
  BandMethod method;
  LapackInt* pivots;
};

// Whether 1 / value is a normal number, to multiply by in place of a slow division.
template <typename T>
bool hasReciprocal(T value) {
  constexpr Lane<T> kLeast = 4 * std::numeric_limits<Lane<T>>::min();
  const Lane<T> size = abs1(value);
  return size > kLeast && size < 1 / kLeast;
}

template <typename T>
T reciprocalOf(T value) {
  if constexpr (kIsComplex<T>) {
    const Lane<T> scale = 1 / abs1(value);
    const T unit = value * scale;
    return std::conj(unit) * (scale / (unit.real() * unit.real() + unit.imag() * unit.imag()));
  } else {
    return 1 / value;
  }
}

// y ← H y, for the Hermitian reflector whose vector is 1 and then the `depth` elements of `tail`.
template <typename T>
void reflectBy(const T* tail, Int depth, T* y) {
  Lane<T> squares = 1;
  T product = y[0];
  for (Int i = 0; i < depth; ++i) {
    squares += std::real(tail[i] * conjugate(tail[i]));
    product += conjugate(tail[i]) * y[i + 1];
  }
  product *= 2 / squares;
  y[0] -= product;
  for (Int i = 0; i < depth; ++i) y[i + 1] -= tail[i] * product;
}

}  // namespace householder::factor
