#include "kernels/copy.h"

#include "generated/kernels/copy_matrix.h"
#include "generated/kernels/mirror_triangle.h"

namespace householder {

template <typename T>
void copyMatrix(const CopyMatrixArgs<T>& args) {
  if (args.to.size() == 0) return;
  const bool turns = runsAlongRows(args.to);
  Strided<T> from = turns ? args.from.transposed() : args.from;
  Strided<T> to = turns ? args.to.transposed() : args.to;
  if (isOneRun(from) && isOneRun(to)) {
    from = asOneColumn(from);
    to = asOneColumn(to);
  }
  // Pieces are wide enough to transpose in whole tiles, and tall ones are cut across as well.
  const bool isStraight = from.rowStride == 1 && to.rowStride == 1;
  const Int multiple = isStraight ? 1 : 64;
  const Int width = std::min(to.cols, ceilDiv(columnGrain(to.rows), multiple) * multiple);
  const Int down = std::max<Int>(1, to.rows / std::max<Int>(kElementsPerThread / width, 4096));
  const Int height = ceilDiv(to.rows, down);
  parallelRanges(ceilDiv(to.rows, height) * ceilDiv(to.cols, width), 1, [&](Int index, Int) {
    const Int top = index % ceilDiv(to.rows, height) * height;
    const Int left = index / ceilDiv(to.rows, height) * width;
    const Strided<T> piece =
        to.block(top, left, std::min(height, to.rows - top), std::min(width, to.cols - left));
    copyColumns(from.block(top, left, piece.rows, piece.cols), piece, 0, piece.cols);
    if (args.conjugates) conjugateColumns(piece, 0, piece.cols);
  });
}

template <typename T>
void mirrorTriangle(const MirrorTriangleArgs<T>& args) {
  mirrorLower(args.a, args.conjugates);
}

}  // namespace householder
