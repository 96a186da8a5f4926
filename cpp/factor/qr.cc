// Householder QR in compact WY form, as geqrt computes it: blocks of recursively split panels.
#include "factor/qr.h"

#include <array>
#include <cmath>
#include <utility>

#include "factor/columns.h"
#include "factor/reflectors.h"
#include "generated/kernels/factor_qr.h"
#include "generated/kernels/triangularize.h"
#include "kernels/load.h"
#include "runtime/pipeline.h"
#include "tuning/factorizations.h"

namespace householder::factor {
namespace {

// What larfg does, with a plain sum of squares wherever that is safe.
template <typename T>
T makeReflector(T* x, Int length) {
  using Limits = std::numeric_limits<Lane<T>>;
  constexpr Lane<T> kLeast = Limits::min() / Limits::epsilon() / Limits::epsilon();
  T below{};
  project<T>(asColumn(x + 1, length - 1), x + 1, &below);
  const T top = x[0];
  const Lane<T> squares = std::real(below + top * conjugate(top));
  if (!(std::real(below) > kLeast && squares < Limits::max())) return larfg(x, length);
  const Lane<T> beta = -std::copysign(std::sqrt(squares), std::real(top));
  divide(x + 1, length - 1, top - beta);
  x[0] = beta;
  return (beta - top) / beta;
}

// `factorRecursively` column by column, each brought up to date only when its turn comes.
template <typename T>
void factorLeaf(const Strided<T>& a, const Strided<T>& r, const Strided<T>& t) {
  std::array<T, tuning::kWidestLeaf> products;
  for (Int j = 0; j < a.cols; ++j) {
    T* column = &a(0, j);
    const Strided<T> done = columnRange(a, 0, j);
    project(done, column, products.data());
    for (Int i = j - 1; i >= 0; --i) {
      products[i] *= conjugate(t(i, i));
      for (Int k = 0; k < i; ++k) products[i] += conjugate(t(k, i)) * products[k];
    }
    if (j > 0) subtractProduct(done, products.data(), column);

    const T tau = t(j, j) = makeReflector(column + j, a.rows - j);
    for (Int i = 0; i <= j; ++i) r(i, j) = std::exchange(column[i], T(i == j));
    project(done, column, products.data());
    for (Int k = 0; k < j; ++k) {
      for (Int i = 0; i <= k; ++i) t(i, j) -= tau * t(i, k) * products[k];
    }
  }
}

}  // namespace

template <typename T>
void factorRecursively(const Strided<T>& a, const Strided<T>& r, const Strided<T>& t) {
  if (a.cols <= tuning::kOrthogonalLeaf) return factorLeaf(a, r, t);
  const Int split = halfInLeaves(a.cols, tuning::kOrthogonalLeaf);
  const Int rest = a.cols - split;
  const Strided<T> left = columnRange(a, 0, split);
  const Strided<T> leftT = t.block(0, 0, split, split);
  factorRecursively(left, r, leftT);
  reflect(left, rowRange(left, 0, 0), leftT, true, columnRange(a, split, a.cols));

  const Strided<T> finished = a.block(0, split, split, rest);
  copyBlock(finished, r.block(0, split, split, rest));
  setDiagonalMatrix(finished, T{});
  const Strided<T> right = a.block(split, split, a.rows - split, rest);
  factorRecursively(right, r.block(split, split, rest, rest), t.block(split, split, rest, rest));
  gemm(kAdjoint<T>, 'N', 1, rowRange(left, split, a.rows), right, 0,
       t.block(0, split, split, rest));
  joinBlocks(t, split);
}

template void factorRecursively(const Strided<float>&, const Strided<float>&,
                                const Strided<float>&);
template void factorRecursively(const Strided<double>&, const Strided<double>&,
                                const Strided<double>&);
template void factorRecursively(const Strided<Complex64>&, const Strided<Complex64>&,
                                const Strided<Complex64>&);
template void factorRecursively(const Strided<Complex128>&, const Strided<Complex128>&,
                                const Strided<Complex128>&);

namespace {

// Copies the upper triangle, and leaves the rest of `to` alone.
template <typename T>
void copyUpper(const Strided<T>& from, const Strided<T>& to) {
  for (Int j = 0; j < from.cols; ++j) {
    std::copy_n(&from(0, j), std::min({j + 1, from.rows, to.rows}), &to(0, j));
  }
}

// Factors `all.v` in place, and writes R to `r` if there is one.
template <typename T>
void factorInPlace(const Reflectors<T>& all, const std::optional<Dense<T>>& r) {
  const Strided<T>& a = all.v;
  const auto factorPanel = [&](Int begin, Int end) {
    const Int width = end - begin;
    const Strided<T> panel = a.block(begin, begin, a.rows - begin, width);
    const Strided<T> t = all.t.block(0, begin, width, width);
    const Scratch<T> triangle(width, width);
    setDiagonalMatrix(t, T{});
    factorRecursively(panel, triangle, t);
    copyUpper(triangle, panel);
  };
  const auto update = [&](Int begin, Int /*end*/, Int left, Int right) {
    ReflectorBlock<T>(all, begin).apply(true, columnRange(a, left, right));
  };
  runPipeline(all.count(), a.cols, all.width(), factorPanel, update);
  if (!r) return;
  setDiagonalMatrix(*r, T{});
  copyUpper<T>(a, *r);
}

}  // namespace

template <typename T>
FactorQrResult factorQr(const FactorQrArgs<T>& args) {
  const double norm = load<T>({args.a, args.aIsConjugated}, args.v, Part::All).norm;
  if (std::isfinite(norm)) factorInPlace<T>({args.v, args.t}, args.r);
  return {norm};
}

template <typename T>
TriangularizeResult triangularize(const TriangularizeArgs<T>& args) {
  const Int split = args.a.cols;
  const Int cols = args.r.cols;
  const Int narrowest = tuning::kDiscardedBlockWidth;
  const Scratch<T> both(args.a.rows, cols);
  const Scratch<T> t(cols > 8 * narrowest ? 4 * narrowest : narrowest, args.r.rows);
  const double normOfA =
      load<T>({args.a, args.aIsConjugated}, columnRange(both, 0, split), Part::All).norm;
  const double normOfB =
      load<T>({args.b, args.bIsConjugated}, columnRange(both, split, cols), Part::All).norm;
  if (std::isfinite(normOfA) && std::isfinite(normOfB)) factorInPlace<T>({both, t}, args.r);
  return {normOfA, normOfB};
}

}  // namespace householder::factor
