// Residuals in twice the working precision, for iterative refinement.
#include <array>
#include <cmath>

#include "base/scalar.h"
#include "generated/kernels/subtract_precisely.h"
#include "runtime/parallel.h"

namespace householder::factor {
namespace {

// A sum that carries the rounding errors of its additions and products along.
class PreciseSum {
 public:
  void add(double term) {
    const double sum = high_ + term;
    const double taken = sum - high_;
    low_ += (high_ - (sum - taken)) + (term - taken);
    high_ = sum;
  }
  void addProduct(double a, double b) {
    const double product = a * b;
    add(product);
    low_ += std::fma(a, b, -product);
  }
  double value() const { return high_ + low_; }

 private:
  double high_ = 0;
  double low_ = 0;
};

template <typename T>
struct PreciseScalar {
  void add(T term) {
    re.add(std::real(term));
    if constexpr (kIsComplex<T>) im.add(term.imag());
  }
  void subtractProduct(T a, T b) {
    re.addProduct(-std::real(a), std::real(b));
    if constexpr (kIsComplex<T>) {
      re.addProduct(a.imag(), b.imag());
      im.addProduct(-a.real(), b.imag());
      im.addProduct(-a.imag(), b.real());
    }
  }
  T value() const {
    if constexpr (kIsComplex<T>) {
      return T(Complex128(re.value(), im.value()));
    } else {
      return static_cast<T>(re.value());
    }
  }

  PreciseSum re;
  PreciseSum im;
};

}  // namespace

template <typename T>
void subtractPrecisely(const SubtractPreciselyArgs<T>& args) {
  const Strided<T> a = args.a;
  const Strided<T> b = args.b;
  // A few rows at a time suit A whichever way round it is stored.
  constexpr Int kRows = 16;
  const auto sumRows = [&](Int top, Int col) {
    const Int count = std::min(kRows, a.rows - top);
    std::array<PreciseScalar<T>, kRows> sums{};
    for (Int j = 0; j < a.cols; ++j) {
      for (Int i = 0; i < count; ++i) {
        const T element = a(top + i, j);
        sums[i].subtractProduct(args.aIsConjugated ? conjugate(element) : element, args.x(j, col));
      }
    }
    for (Int i = 0; i < count; ++i) {
      sums[i].add(b(top + i, col));
      if (args.y) sums[i].add(-(*args.y)(top + i, col));
      b(top + i, col) = sums[i].value();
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
