// Householder reflectors I − tau v vᴴ, in LAPACK's convention.
#pragma once

#include <cmath>
#include <limits>

#include "factor/blas.h"
#include "spectral/reduce/passes.h"

namespace householder::spectral {

template <typename T>
struct Reflector {
  // Turns rows `head` to `end` of x into v, whose head is 1. Clears x from `top` to the head.
  Reflector(T* x, Int top, Int head, Int end) {
    using Limits = std::numeric_limits<Lane<T>>;
    const T alpha = x[head];
    std::fill(x + top, x + head + 1, T{});
    const Lane<T> tailSquare = std::real(dot(x, x, roundDown(head), end));
    if (tailSquare > Limits::min() / Limits::epsilon()) {
      beta = -std::copysign(std::sqrt(tailSquare + std::norm(alpha)), std::real(alpha));
      tau = (beta - alpha) / beta;
      const T by = scale = T{1} / (alpha - beta);
      for (Int i = head + 1; i < end; ++i) x[i] *= by;
    } else {
      x[head] = alpha;
      tau = factor::larfg(x + head, end - head);
      beta = std::real(x[head]);
    }
    x[head] = 1;
  }

  T tau{};
  // What the reflector's adjoint leaves in the vector's head.
  Lane<T> beta{};
  // What the tail was multiplied by; 0 if it was so small that this took several steps.
  T scale{};
};

}  // namespace householder::spectral
