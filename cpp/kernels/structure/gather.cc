// Copies chosen rows and columns.
#include <vector>

#include "generated/kernels/gather_matrix.h"
#include "kernels/copy.h"

namespace householder {
namespace {

template <typename T>
void gatherColumn(const T* column, Int stride, const std::vector<Int>& rows, const Strided<T>& to,
                  Int j) {
  if (!rows.empty()) {
    for (Int i = 0; i < to.rows; ++i) to(i, j) = column[rows[i]];
  } else if (stride == 1 && to.rowStride == 1) {
    std::copy_n(column, to.rows, &to(0, j));
  } else {
    for (Int i = 0; i < to.rows; ++i) to(i, j) = column[i * stride];
  }
}

}  // namespace

template <typename T>
void gatherMatrix(const GatherMatrixArgs<T>& args) {
  const Strided<T>& from = args.from;
  const Strided<T>& to = args.to;
  parallelRanges(to.cols, columnGrain(to.rows), [&](Int begin, Int end) {
    for (Int j = begin; j < end; ++j) {
      const T* column = args.cols.empty() ? from.column(j) : from.data + args.cols[j];
      gatherColumn(column, from.rowStride, args.rows, to, j);
    }
    if (args.conjugates) conjugateColumns(to, begin, end);
  });
}

}  // namespace householder
