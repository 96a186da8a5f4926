// The update that a step of a bulge chase makes.
#pragma once

#include "base/matrix.h"

namespace householder::spectral {

// A has `kBandwidth` rows.
template <typename T>
struct RankTwo {
  Dense<T> a;
  const T* x;
  const T* y;
  const T* u;
  const T* v;
};

// A ← A − (x yᴴ + u vᴴ). Nothing is fused, so that x yᴴ + y xᴴ keeps A exactly Hermitian.
template <typename T>
void subtractRankTwo(const RankTwo<T>& update);

}  // namespace householder::spectral
