// Copies chosen rows and columns.
#include <vector>

#include "binding/registry.h"
#include "kernels/copy.h"

namespace householder {
namespace {

// Where `count` of `bound` rows or columns lie; an empty array means all of them. The copy keeps
// the checked indices out of JavaScript's reach.
std::vector<Int> readOffsets(Call& call, const char* name, Int count, Int bound, Int stride) {
  const Array<double> indices = call.array<double>(name);
  if (count != (indices.length == 0 ? bound : indices.length)) {
    throw Failure::argument(std::string(name) + " must match the shape of the result");
  }
  std::vector<Int> offsets(indices.length);
  for (Int k = 0; k < indices.length; ++k) {
    const double index = indices.data[k];
    const bool isInside = index >= 0 && index < static_cast<double>(bound);
    if (!isInside) throw Failure::argument(std::string(name) + " holds an index out of range");
    offsets[k] = static_cast<Int>(index) * stride;
  }
  return offsets;
}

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

// gather(dtype, from, to, rows, cols, conjugate) sets to(i, j) to from(rows[i], cols[j]).
void gather(Call& call) {
  withType(call.dtype(), [&](auto zero) {
    using T = decltype(zero);
    const Strided<T> from = call.strided<T>("from");
    const Strided<T> to = call.strided<T>("to");
    if (from.size() == 0) throw Failure::argument("from must not be empty");
    const std::vector<Int> rows = readOffsets(call, "rows", to.rows, from.rows, from.rowStride);
    const std::vector<Int> cols = readOffsets(call, "cols", to.cols, from.cols, from.colStride);
    const bool conjugated = call.flag("conjugate");
    call.run(to.size(), [=](Outputs&) {
      parallelRanges(to.cols, columnGrain(to.rows), [&](Int begin, Int end) {
        for (Int j = begin; j < end; ++j) {
          const T* column = from.data + (cols.empty() ? j * from.colStride : cols[j]);
          gatherColumn(column, from.rowStride, rows, to, j);
          for (Int i = 0; conjugated && i < to.rows; ++i) to(i, j) = conjugate(to(i, j));
        }
      });
    });
  });
}

const Registration gatherRoutine("gather", gather);

}  // namespace
}  // namespace householder
