// The Kronecker product.
#include "binding/registry.h"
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

// kron(dtype, a, b, c), for matrices with elements, of which b and c are column-major.
void kron(Call& call) {
  withType(call.dtype(), [&](auto zero) {
    using T = decltype(zero);
    const Strided<T> a = call.strided<T>("a");
    const Strided<T> b = call.strided<T>("b");
    const Strided<T> c = call.strided<T>("c");
    const auto isProduct = [](Int whole, Int x, Int y) {
      return whole > 0 && y > 0 && whole % y == 0 && whole / y == x;
    };
    if (!isProduct(c.rows, a.rows, b.rows) || !isProduct(c.cols, a.cols, b.cols)) {
      throw Failure::argument("the sizes of c must be the products of those of a and b");
    }
    if ((b.rowStride != 1 && b.rows > 1) || c.rowStride != 1) {
      throw Failure::argument("b and c must be column-major");
    }
    call.run(c.size(), [=](Outputs&) {
      parallelRanges(c.cols, columnGrain(c.rows), [&](Int begin, Int end) {
        for (Int j = begin; j < end; ++j) {
          const T* column = &b(0, j % b.cols);
          const Strided<T> factors = a.block(0, j / b.cols, a.rows, 1);
          const Int rows = b.rows;
          T* target = &c(0, j);
          for (Int block = 0; block < factors.rows; ++block, target += rows) {
            const T factor = factors(block, 0);
            for (Int i = 0; i < rows; ++i) target[i] = roundedProduct(factor, column[i]);
          }
        }
      });
    });
  });
}

const Registration kronRoutine("kron", kron);

}  // namespace
}  // namespace householder
