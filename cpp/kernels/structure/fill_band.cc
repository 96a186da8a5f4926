// Sets a range of diagonals, which may be a triangle or the whole matrix, to one value.
#include "generated/kernels/fill_band.h"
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

}  // namespace

template <typename T>
void fillBand(const FillBandArgs<T>& args) {
  if (args.a.size() == 0) return;
  const bool turns = runsAlongRows(args.a);
  const Strided<T> a = turns ? args.a.transposed() : args.a;
  const Int first = turns ? -args.last : args.first;
  const Int last = turns ? -args.first : args.last;
  const T value = *args.value;
  parallelRanges(a.cols, columnGrain(a.rows), [&](Int begin, Int end) {
    for (Int j = begin; j < end; ++j) {
      fillColumn(a, j, std::max<Int>(0, j - last), std::min(a.rows, j - first + 1), value);
    }
  });
}

}  // namespace householder
