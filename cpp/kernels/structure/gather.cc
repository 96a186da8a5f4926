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

// Rows that lie along memory are taken a few at a time, so that their cache lines are read once.
template <typename T>
void gatherWholeRows(const GatherMatrixArgs<T>& args) {
  constexpr Int kBand = 32;
  const Strided<T>& to = args.to;
  parallelRanges(to.rows, kBand * columnGrain(kBand * to.cols), [&](Int begin, Int end) {
    for (Int top = begin; top < end; top += kBand) {
      const Int bottom = std::min(end, top + kBand);
      for (Int j = 0; j < to.cols; ++j) {
        const T* column = args.from.column(j);
        for (Int i = top; i < bottom; ++i) to(i, j) = column[args.rows[i]];
      }
    }
    if (args.conjugates) conjugateColumns(rowRange(to, begin, end), 0, to.cols);
  });
}

}  // namespace

template <typename T>
void gatherMatrix(const GatherMatrixArgs<T>& args) {
  const Strided<T>& from = args.from;
  const Strided<T>& to = args.to;
  if (!args.rows.empty() && args.cols.empty() && runsAlongRows(from)) return gatherWholeRows(args);
  parallelRanges(to.cols, columnGrain(to.rows), [&](Int begin, Int end) {
    for (Int j = begin; j < end; ++j) {
      const T* column = args.cols.empty() ? from.column(j) : from.data + args.cols[j];
      gatherColumn(column, from.rowStride, args.rows, to, j);
    }
    if (args.conjugates) conjugateColumns(to, begin, end);
  });
}

}  // namespace householder
