// Sets a range of diagonals, which may be a triangle or the whole matrix, to one value.
#include "binding/registry.h"
#include "kernels/copy.h"

namespace householder {
namespace {

template <typename T>
void fillColumn(const Strided<T>& a, Int j, Int top, Int bottom, T value) {
  if (top >= bottom) return;
  if (a.rowStride == 1) {
    std::fill_n(&a(top, j), bottom - top, value);
  } else {
    for (Int i = top; i < bottom; ++i) a(i, j) = value;
  }
}

// fillBand(dtype, a, value, first, last) sets a(i, j) to value[0] where first <= j - i <= last.
void fillBand(Call& call) {
  withType(call.dtype(), [&](auto zero) {
    using T = decltype(zero);
    Strided<T> a = call.strided<T>("a");
    const Array<T> values = call.array<T>("value");
    Int first = call.wideInteger("first", -a.rows - 1);
    Int last = call.wideInteger("last", -a.rows - 1);
    if (values.length != 1) throw Failure::argument("value must hold one element");
    const T value = values.data[0];
    if (a.rows == 1 || (a.cols > 1 && std::abs(a.colStride) < std::abs(a.rowStride))) {
      a = a.transposed();
      first = -std::exchange(last, -first);
    }
    call.run(a.size(), [=](Outputs&) {
      if (a.size() == 0) return;
      parallelRanges(a.cols, columnGrain(a.rows), [&](Int begin, Int end) {
        for (Int j = begin; j < end; ++j) {
          fillColumn(a, j, std::max<Int>(0, j - last), std::min(a.rows, j - first + 1), value);
        }
      });
    });
  });
}

const Registration fillBandRoutine("fillBand", fillBand);

}  // namespace
}  // namespace householder
