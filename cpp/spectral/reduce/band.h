// The second stage of a reduction to tridiagonal form: from a Hermitian band.
#pragma once

#include "base/matrix.h"
#include "runtime/workspace.h"

namespace householder::spectral {

// The subdiagonals of the band. A wider one makes the first stage's products more efficient, and
// adds work in proportion to the second.
constexpr Int kBandwidth = 32;

// A band of zeros, with room for bulges, and for whole blocks at its end.
template <typename T>
class Band {
 public:
  explicit Band(Int order) : order_(order), memory_(elements()) {
    std::fill_n(memory_.data(), elements(), T{});
  }

  // Only the elements from `kBandwidth` above the diagonal to twice that below it exist.
  Dense<T> matrix() const { return {memory_.data() + kBandwidth, order_, order_, kStride}; }

 private:
  static constexpr Int kStride = 3 * kBandwidth;

  Int elements() const { return (order_ + kBandwidth + 1) * (kStride + 1); }

  Int order_;
  Workspace<T> memory_;
};

// Writes the diagonals of a real tridiagonal matrix that is similar to the band, of which the lower
// half is given.
template <typename T>
void chaseToTridiagonal(const Band<T>& band, Lane<T>* d, Lane<T>* e);

}  // namespace householder::spectral
