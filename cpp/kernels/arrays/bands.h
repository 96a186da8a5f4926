// Shares out the columns of any view, for kernels that want each one contiguous.
#pragma once

#include "kernels/copy.h"
#include "runtime/workspace.h"

namespace householder::arrays {

// Some columns where they lie if each is contiguous, and else a copy.
template <typename T>
class Band {
 public:
  explicit Band(const Strided<T>& a) : copy_(a.rowStride == 1 ? 0 : a.size()), columns_(a) {
    if (a.rowStride == 1) return;
    columns_ = {copy_.data(), a.rows, a.cols, a.rows};
    copyColumns(a, columns_, 0, a.cols);
  }

  const T* column(Int j) const { return columns_.column(j); }

 private:
  Workspace<T> copy_;
  Strided<T> columns_;
};

// How many columns a thread takes. Those that interleave go together, to use whole cache lines.
template <typename T>
Int bandWidth(const Strided<T>& a) {
  const Int least = a.colStride == 1 && a.rows <= 2 * kElementsPerThread ? 16 : 1;
  return least * std::max<Int>(1, kElementsPerThread / a.rows / least);
}

}  // namespace householder::arrays
