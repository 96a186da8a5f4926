// Householder reflectors I − tau v vᴴ, in LAPACK's convention.
#pragma once

#include <cmath>
#include <limits>

#include "kernels/blas.h"
#include "spectral/reduce/passes.h"

namespace householder::spectral {

template <typename T>
struct Reflector {
  // Turns x into v, whose head is 1, given the sum of squares of the rest.
  Reflector(T* x, Int length, Lane<T> tailSquare) {
    using Limits = std::numeric_limits<Lane<T>>;
    const T alpha = x[0];
    if (tailSquare > Limits::min() / Limits::epsilon()) {
      beta = -std::copysign(std::sqrt(tailSquare + std::norm(alpha)), std::real(alpha));
      tau = (beta - alpha) / beta;
      const T by = scale = conjugate(alpha - beta) / std::norm(alpha - beta);
      for (Int i = 1; i < length; ++i) x[i] *= by;
    } else if (length == 1 && std::imag(alpha) == 0) {
      beta = std::real(alpha);
    } else {
      tau = larfg(x, length);
      beta = std::real(x[0]);
    }
    x[0] = 1;
  }

  // The same for rows `head` to `end` of a padded column. Clears it from `top` to the head.
  Reflector(T* x, Int top, Int head, Int end)
      : Reflector(x + head, end - head, clearAndMeasure(x, top, head, end)) {}

  static Lane<T> clearAndMeasure(T* x, Int top, Int head, Int end) {
    const T alpha = x[head];
    std::fill(x + top, x + head + 1, T{});
    const T square = dot(x, x, roundDown(head), end);
    x[head] = alpha;
    return std::real(square);
  }

  T tau{};
  // What the reflector's adjoint leaves in the vector's head.
  Lane<T> beta{};
  // What the tail was multiplied by; 0 if it was so small that this took several steps.
  T scale{};
};

}  // namespace householder::spectral
