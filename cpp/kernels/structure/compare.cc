// Tests whether two matrices are equal or close. lib/ops/structure/compare.ts has the same rules.
#include <atomic>
#include <cmath>

#include "generated/kernels/compare_matrices.h"
#include "kernels/copy.h"

namespace householder {
namespace {

bool isWithin(double distance, double size, double rtol, double atol) {
  return distance < HUGE_VAL && (distance <= atol || distance <= atol + rtol * size);
}

template <typename T>
bool areClose(T x, T y, const CompareMatricesArgs<T>& rule) {
  if constexpr (kIsComplex<T>) {
    const Complex128 left = x;
    const Complex128 right = rule.conjugates ? std::conj(y) : y;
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
bool areColumnsClose(const Strided<T>& a, const Strided<T>& b, Int begin, Int end,
                     const CompareMatricesArgs<T>& rule) {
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

}  // namespace

template <typename T>
CompareMatricesResult compareMatrices(const CompareMatricesArgs<T>& args) {
  if (args.a.size() == 0) return {true};
  const bool turns = runsAlongRows(args.a);
  const Strided<T> a = turns ? args.a.transposed() : args.a;
  const Strided<T> b = turns ? args.b.transposed() : args.b;
  std::atomic<bool> differs{false};
  parallelRanges(a.cols, columnGrain(a.rows), [&](Int begin, Int end) {
    if (!differs && !areColumnsClose(a, b, begin, end, args)) differs = true;
  });
  return {!differs};
}

}  // namespace householder
