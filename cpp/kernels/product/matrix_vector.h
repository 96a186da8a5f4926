// A real matrix times a vector, in one pass over the matrix. Threads share out the elements of the
// result, so it does not depend on their number.
#pragma once

#include <algorithm>

#include "kernels/copy.h"
#include "kernels/product/microkernels.h"
#include "runtime/workspace.h"
#include "tuning/products.h"

namespace householder {

// y ← alpha A x + beta y, for an A with elements whose rows or columns are contiguous.
template <typename T>
void multiplyByVector(T alpha, const Strided<T>& a, const Strided<T>& x, T beta,
                      const Strided<T>& y) {
  const Workspace<T> gathered(x.rowStride == 1 ? 0 : x.rows);
  if (x.rowStride != 1) copyColumns<T>(x, asColumn(gathered.data(), x.rows), 0, 1);
  const T* factors = x.rowStride == 1 ? x.data : gathered.data();
  const bool byRows = a.colStride == 1 && (a.rowStride != 1 || a.rows == 1);

  const auto multiplyRows = [&](Int top, Int bottom) {
    const Int rows = bottom - top;
    const Workspace<T> sums(rows + kPanelRows<T>);
    if (byRows) {
      microkernels<T>().dotColumns({&a(top, 0), a.cols, rows, a.rowStride}, factors, sums.data());
    } else {
      microkernels<T>().combineColumns({&a(top, 0), rows, a.cols, a.colStride}, factors,
                                       sums.data());
    }
    const Strided<T> part = rowRange(y, top, bottom);
    if (beta == 0) {
      for (Int i = 0; i < rows; ++i) part(i, 0) = alpha * sums[i];
    } else {
      for (Int i = 0; i < rows; ++i) part(i, 0) = alpha * sums[i] + beta * part(i, 0);
    }
  };
  // As few pieces as there are threads keep the columns long, and each in its core's cache.
  const Int threads = std::clamp<Int>(a.size() / kElementsPerThread, 1, usableThreads());
  const Int pieces = ceilDiv(ceilDiv(a.rows, tuning::kLongestSums), threads) * threads;
  const Int multiple = byRows ? 4 : 16;
  parallelRanges(a.rows, ceilDiv(ceilDiv(a.rows, pieces), multiple) * multiple, multiplyRows);
}

}  // namespace householder
