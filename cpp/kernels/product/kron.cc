// The Kronecker product.
#include "generated/kernels/kron.h"
#include "kernels/arithmetic.h"
#include "kernels/copy.h"

namespace householder {
namespace {

// Single-precision complex products are formed in double and rounded once, as in JavaScript.
template <typename T>
T roundedProduct(T a, T b) {
  if constexpr (kIsComplex<T>) {
    return T(times(Complex128(a), Complex128(b)));
  } else {
    return times(a, b);
  }
}

}  // namespace

template <typename T>
void kron(const KronArgs<T>& args) {
  parallelRanges(args.c.cols, columnGrain(args.c.rows), [&](Int begin, Int end) {
    const auto [a, b, c] = args;
    for (Int j = begin; j < end; ++j) {
      const T* column = b.column(j % b.cols);
      const Strided<T> factors = a.block(0, j / b.cols, a.rows, 1);
      T* target = c.column(j);
      for (Int block = 0; block < a.rows; ++block, target += b.rows) {
        const T factor = factors(block, 0);
        for (Int i = 0; i < b.rows; ++i) target[i] = roundedProduct(factor, column[i]);
      }
    }
  });
}

}  // namespace householder
