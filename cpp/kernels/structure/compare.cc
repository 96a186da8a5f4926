// Tests whether two matrices are equal or close. lib/ops/structure/compare.ts has the same rules.
#include <atomic>
#include <cmath>

#include "binding/registry.h"
#include "kernels/copy.h"

namespace householder {
namespace {

struct Rule {
  bool conjugated;
  double rtol;
  double atol;
  bool skipsDiagonal;
};

bool isWithin(double distance, double size, double rtol, double atol) {
  return distance < HUGE_VAL && (distance <= atol || distance <= atol + rtol * size);
}

template <typename T>
bool areClose(T x, T y, const Rule& rule) {
  if constexpr (kIsComplex<T>) {
    const Complex128 left = x;
    const Complex128 right = rule.conjugated ? std::conj(y) : y;
    if (left == right) return true;
    const double halfSize = std::max(std::abs(left / 2.0), std::abs(right / 2.0));
    return isWithin(std::abs(left - right), halfSize, 2 * rule.rtol, rule.atol);
  } else if constexpr (std::is_floating_point_v<T>) {
    const double distance = std::abs(static_cast<double>(x) - y);
    return x == y || isWithin(distance, std::max(std::abs(x), std::abs(y)), rule.rtol, rule.atol);
  } else if constexpr (std::is_same_v<T, Int128>) {
    return x.low == y.low && x.high == y.high;
  } else {
    return x == y;
  }
}

template <typename T>
bool areColumnsClose(const Strided<T>& a, const Strided<T>& b, Int begin, Int end, Rule rule) {
  // Bands of rows keep `b` in cache when it is read across its columns.
  const Int band = std::abs(b.rowStride) > 2 ? 32 : a.rows;
  for (Int top = 0; top < a.rows; top += band) {
    const Int bottom = std::min(a.rows, top + band);
    for (Int j = begin; j < end; ++j) {
      for (Int i = top; i < bottom; ++i) {
        if (!areClose(a(i, j), b(i, j), rule) && !(rule.skipsDiagonal && i == j)) return false;
      }
    }
  }
  return true;
}

// compare(dtype, a, b, conjugate, rtol, atol, skipDiagonal) returns 1 if all pairs are close, else
// 0. Integers are compared exactly.
void compare(Call& call) {
  withType(call.dtype(), [&](auto zero) {
    using T = decltype(zero);
    Strided<T> a = call.strided<T>("a");
    Strided<T> b = call.strided<T>("b");
    const Rule rule{call.flag("conjugate"), call.number("rtol"), call.number("atol"),
                    call.flag("skipDiagonal")};
    requireSameShape(a, b);
    if (a.rows == 1 || (a.cols > 1 && std::abs(a.colStride) < std::abs(a.rowStride))) {
      a = a.transposed();
      b = b.transposed();
    }
    call.run(a.size(), [=](Outputs& outputs) {
      if (a.size() == 0) return outputs.add(1);
      std::atomic<bool> differs{false};
      parallelRanges(a.cols, columnGrain(a.rows), [&](Int begin, Int end) {
        if (!differs && !areColumnsClose(a, b, begin, end, rule)) differs = true;
      });
      outputs.add(differs ? 0 : 1);
    });
  });
}

const Registration compareRoutine("compare", compare);

}  // namespace
}  // namespace householder
