// Householder QR in compact WY form, as geqrt computes it: blocks of recursively split panels.
#include <cmath>

#include "binding/registry.h"
#include "factor/pipeline.h"
#include "factor/reflectors.h"
#include "kernels/load.h"

namespace householder::factor {
namespace {

// Where Q is not kept, narrow blocks spare most of the work on T.
constexpr Int kDiscardedWidth = 16;

// Factors a panel that is at least as tall as wide. R moves to `r`, so that V is left with its
// zeros and ones and every product is one gemm. T must start as zeros.
template <typename T>
void factorRecursively(const Strided<T>& a, const Strided<T>& r, const Strided<T>& t) {
  if (a.cols == 1) {
    t(0, 0) = larfg(a.data, a.rows);
    r(0, 0) = a(0, 0);
    a(0, 0) = 1;
    return;
  }
  const Int split = a.cols / 2;
  const Int rest = a.cols - split;
  const Strided<T> left = columnRange(a, 0, split);
  const Strided<T> leftT = block(t, 0, 0, split, split);
  factorRecursively(left, r, leftT);
  reflect(left, rowRange(left, 0, 0), leftT, true, columnRange(a, split, a.cols));

  const Strided<T> finished = block(a, 0, split, split, rest);
  copyBlock(finished, block(r, 0, split, split, rest));
  setDiagonalMatrix(finished, T{});
  const Strided<T> right = block(a, split, split, a.rows - split, rest);
  factorRecursively(right, block(r, split, split, rest, rest), block(t, split, split, rest, rest));
  gemm(kAdjoint<T>, 'N', 1, rowRange(left, split, a.rows), right, 0,
       block(t, 0, split, split, rest));
  joinBlocks(t, split);
}

// Copies the upper triangle, and leaves the rest of `to` alone.
template <typename T>
void copyUpper(const Strided<T>& from, const Strided<T>& to) {
  for (Int j = 0; j < from.cols; ++j) {
    std::copy_n(&from(0, j), std::min({j + 1, from.rows, to.rows}), &to(0, j));
  }
}

// Factors `all.v` in place, and writes R to `r` unless that is empty.
template <typename T>
void factorInPlace(const Reflectors<T>& all, const Strided<T>& r) {
  const Strided<T>& a = all.v;
  const auto factorPanel = [&](Int begin, Int end) {
    const Int width = end - begin;
    const Strided<T> panel = block(a, begin, begin, a.rows - begin, width);
    const Strided<T> t = block(all.t, 0, begin, width, width);
    const Scratch<T> triangle(width, width);
    setDiagonalMatrix(t, T{});
    factorRecursively(panel, triangle, t);
    copyUpper(triangle, panel);
  };
  const auto update = [&](Int begin, Int /*end*/, Int left, Int right) {
    ReflectorBlock<T>(all, begin).apply(true, columnRange(a, left, right));
  };
  runPipeline(all.count(), a.cols, all.width(), factorPanel, update);
  if (r.size() == 0) return;
  setDiagonalMatrix(r, T{});
  copyUpper(a, r);
}

// factorQr(dtype, a, conjugate, v, t, r) copies A to V and factors it there. Returns the 1-norm of
// A, and does not factor unless that is finite. `r` is empty, or receives R.
void factorQr(Call& call) {
  withFloatType(call.floatDType(), [&](auto zero) {
    using T = decltype(zero);
    const Source<T> a = readSource<T>(call, "a");
    const Reflectors<T> all = readReflectors<T>(call);
    const Strided<T> r = readColumnMajor<T>(call, "r");
    requireShape("v", all.v, a.matrix.rows, a.matrix.cols);
    if (r.size() != 0) requireShape("r", r, all.count(), all.v.cols);
    call.run(all.v.size(), [=](Outputs& outputs) {
      const double norm = load(a, all.v, Part::All).norm;
      if (std::isfinite(norm)) factorInPlace(all, r);
      outputs.add(norm);
    });
  });
}

// triangularize(dtype, a, conjugate, b, conjugate, r) writes the R factor of [A B] and keeps no Q.
// Returns the 1-norms of A and B, and does not factor unless they are finite.
void triangularize(Call& call) {
  withFloatType(call.floatDType(), [&](auto zero) {
    using T = decltype(zero);
    const Source<T> a = readSource<T>(call, "a");
    const Source<T> b = readSource<T>(call, "b");
    const Strided<T> r = readColumnMajor<T>(call, "r");
    const Int rows = a.matrix.rows;
    const Int cols = a.matrix.cols + b.matrix.cols;
    requireShape("b", b.matrix, rows, b.matrix.cols);
    requireShape("r", r, std::min(rows, cols), cols);
    if (rows > kMaxLapackInt) throw Failure::limit("a exceeds LAPACK's 32-bit limit");
    call.run(rows * cols, [=](Outputs& outputs) {
      const Scratch<T> both(rows, cols);
      const Scratch<T> t(cols > 8 * kDiscardedWidth ? 4 * kDiscardedWidth : kDiscardedWidth,
                         r.rows);
      const double normOfA = load(a, columnRange(both, 0, a.matrix.cols), Part::All).norm;
      const double normOfB = load(b, columnRange(both, a.matrix.cols, cols), Part::All).norm;
      if (std::isfinite(normOfA) && std::isfinite(normOfB)) factorInPlace<T>({both, t}, r);
      outputs.add(normOfA);
      outputs.add(normOfB);
    });
  });
}

const Registration factorRoutine("factorQr", factorQr);
const Registration triangularizeRoutine("triangularize", triangularize);

}  // namespace
}  // namespace householder::factor
