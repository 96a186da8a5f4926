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
      parallelRanges(to.cols, columnGrain(to.rows), [&](Int begin, Int end) {
        copyColumns(from, to, begin, end);
        if (conjugated) conjugateColumns(to, begin, end);
      });
    });
  });
}

const Registration copyRoutine("copy", copy);

}  // namespace
}  // namespace householder
