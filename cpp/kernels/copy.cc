#include "kernels/copy.h"

#include "binding/registry.h"

namespace householder {
namespace {

// copy(dtype, from, to, conjugate), for matrices that do not overlap.
void copy(Call& call) {
  withType(call.dtype(), [&](auto zero) {
    using T = decltype(zero);
    Strided<T> from = call.strided<T>("from");
    Strided<T> to = call.strided<T>("to");
    const bool conjugated = call.flag("conjugate");
    requireSameShape(from, to);
    if (to.rows == 1 || (to.cols > 1 && std::abs(to.colStride) < std::abs(to.rowStride))) {
      from = from.transposed();
      to = to.transposed();
    }
    call.run(to.size(), [=](Outputs&) {
      if (to.size() == 0) return;
      // Pieces are wide enough to transpose in whole tiles, and tall ones are cut across as well.
      const bool isStraight = from.rowStride == 1 && to.rowStride == 1;
      const Int width = isStraight ? columnGrain(to.rows) : (columnGrain(to.rows) + 63) / 64 * 64;
      parallelRanges(to.cols, width, [&](Int begin, Int end) {
        const Int height = std::max<Int>(2 * kElementsPerThread / (end - begin), 4096);
        parallelRanges(to.rows, height, [&](Int top, Int bottom) {
          const Strided<T> piece = to.block(top, begin, bottom - top, end - begin);
          copyColumns(from.block(top, begin, piece.rows, piece.cols), piece, 0, piece.cols);
          if (conjugated) conjugateColumns(piece, 0, piece.cols);
        });
      });
    });
  });
}

const Registration copyRoutine("copy", copy);

}  // namespace
}  // namespace householder
