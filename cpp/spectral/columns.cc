// Scales the columns of a matrix.
#include "binding/registry.h"
#include "spectral/dense.h"

namespace householder::spectral {
namespace {

// divideColumns(dtype, m, n, a, divisors) divides each column by its real divisor.
void divideColumns(Call& call) {
  withFloatType(call.floatDType(), [&](auto zero) {
    using T = decltype(zero);
    const Int m = call.integer("m", 0);
    const Int n = call.integer("n", 0);
    const Dense<T> a = readDense<T>(call, "a", m, n);
    const Lane<T>* divisors = readVector<Lane<T>>(call, "divisors", n);
    call.run(a.size(), [=](Outputs&) {
      for (Int j = 0; j < n; ++j) {
        const Lane<T> divisor = divisors[j];
        for (Int i = 0; i < m; ++i) a(i, j) /= divisor;
      }
    });
  });
}

const Registration divideColumnsRoutine("divideColumns", divideColumns);

}  // namespace
}  // namespace householder::spectral
