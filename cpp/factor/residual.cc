// Residuals in twice the working precision, for iterative refinement.
#include <array>

#include "base/scalar.h"
#include "factor/precise_sums.h"
#include "generated/kernels/subtract_precisely.h"
#include "runtime/parallel.h"

namespace householder::factor {
namespace {

// A few rows at a time suit A whichever way round it is stored.
constexpr Int kRows = PreciseSums::kCount;
constexpr Int kCols = 64;

// The sums for a few rows of one column. A complex product is two real ones of twice the width.
template <typename T>
class RowSums {
 public:
  void subtractProduct(const Strided<T>& a, bool isConjugated, const Strided<T>& x) {
    std::array<double, kRows * kCols * kParts<T>> tile;
    std::array<std::array<double, kCols * kParts<T>>, kParts<T>> factors;
    [[maybe_unused]] const double sign = isConjugated ? -1 : 1;
    if (a.rows < kRows) tile.fill(0);
    for (Int j = 0; j < a.cols; ++j) {
      double* column = &tile[j * kParts<T> * kRows];
      for (Int i = 0; i < a.rows; ++i) column[i] = std::real(a(i, j));
      factors[0][j * kParts<T>] = std::real(x(j, 0));
      if constexpr (kIsComplex<T>) {
        for (Int i = 0; i < a.rows; ++i) column[kRows + i] = sign * a(i, j).imag();
        factors[0][2 * j + 1] = -x(j, 0).imag();
        factors[1][2 * j] = x(j, 0).imag();
        factors[1][2 * j + 1] = x(j, 0).real();
      }
    }
    for (Int p = 0; p < kParts<T>; ++p)
      parts_[p].subtractProduct(tile.data(), factors[p].data(), a.cols * kParts<T>);
  }

  void add(Int i, T term) {
    parts_[0].add(i, std::real(term));
    if constexpr (kIsComplex<T>) parts_[1].add(i, term.imag());
  }

  T value(Int i) const {
    if constexpr (kIsComplex<T>) {
      return T(Complex128(parts_[0].value(i), parts_[1].value(i)));
    } else {
      return static_cast<T>(parts_[0].value(i));
    }
  }

 private:
  std::array<PreciseSums, kParts<T>> parts_;
};

}  // namespace

template <typename T>
void subtractPrecisely(const SubtractPreciselyArgs<T>& args) {
  const Strided<T> a = args.a;
  const Strided<T> b = args.b;
  const auto sumRows = [&](Int top, Int col) {
    const Int count = std::min(kRows, a.rows - top);
    RowSums<T> sums;
    for (Int left = 0; left < a.cols; left += kCols) {
      const Int width = std::min(kCols, a.cols - left);
      sums.subtractProduct(a.block(top, left, count, width), args.aIsConjugated,
                           args.x.block(left, col, width, 1));
    }
    for (Int i = 0; i < count; ++i) {
      sums.add(i, b(top + i, col));
      if (args.y) sums.add(i, -(*args.y)(top + i, col));
      b(top + i, col) = sums.value(i);
    }
  };
  const Int grain = kRows * (1024 / std::max<Int>(a.cols, 1) + 1);
  parallelRanges(b.cols == 0 ? 0 : a.rows, grain, [&](Int begin, Int end) {
    for (Int top = begin; top < end; top += kRows) {
      for (Int col = 0; col < b.cols; ++col) sumRows(top, col);
    }
  });
}

}  // namespace householder::factor
