// LU with complete pivoting, for the rare matrix whose elements grow under partial pivoting.
// LAPACK's getc2 would raise small pivots, which spoils the determinant of a badly scaled matrix.
#include <utility>

#include "factor/columns.h"
#include "generated/kernels/factor_lu_completely.h"

namespace householder::factor {

template <typename T>
void factorLuCompletely(const FactorLuCompletelyArgs<T>& args) {
  const Strided<T> a = args.a;
  const Int n = a.rows;
  for (Int k = 0; k < n; ++k) {
    Int row = k;
    Int col = k;
    for (Int j = k; j < n; ++j) {
      const Int i = k + positionOfLargest(&a(k, j), n - k);
      if (abs1(a(i, j)) > abs1(a(row, col))) std::tie(row, col) = std::pair(i, j);
    }
    args.rowPivots[k] = fortran::narrow(row + 1);
    args.columnPivots[k] = fortran::narrow(col + 1);
    for (Int j = 0; j < n; ++j) std::swap(a(k, j), a(row, j));
    for (Int i = 0; i < n; ++i) std::swap(a(i, k), a(i, col));
    const Int rest = n - k - 1;
    if (rest == 0 || a(k, k) == T{}) continue;
    divide(&a(k + 1, k), rest, a(k, k));
    gemm('N', 'N', -1, a.block(k + 1, k, rest, 1), a.block(k, k + 1, 1, rest), 1,
         a.block(k + 1, k + 1, rest, rest));
  }
}

}  // namespace householder::factor
