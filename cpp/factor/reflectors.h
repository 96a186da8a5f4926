// Householder reflectors in compact WY form: a block of them is I − V T Vᴴ.
#pragma once

#include "kernels/blas.h"
#include "runtime/workspace.h"

namespace householder::factor {

// V lies below the diagonal of `v`, as LAPACK leaves it. `t` holds each block's T side by side, as
// from geqrt but with zeros below the diagonals; its height is the width of a block.
template <typename T>
struct Reflectors {
  Strided<T> v;
  Strided<T> t;

  Int count() const { return t.cols; }
  Int width() const { return t.rows; }
};

// C ← (I − V op(T) Vᴴ) C, where V is `head` above `tail`. If `tailIsZero`, C's rows beside the
// tail are taken for zeros and not read.
template <typename T>
void reflect(const Strided<T>& head, const Strided<T>& tail, const Strided<T>& t, bool adjoint,
             const Strided<T>& c, bool tailIsZero = false) {
  const Scratch<T> work(t.rows, 2 * c.cols);
  const Strided<T> projected = columnRange(work, 0, c.cols);
  const Strided<T> weights = columnRange(work, c.cols, 2 * c.cols);
  const Strided<T> upper = rowRange(c, 0, head.rows);
  const Strided<T> lower = rowRange(c, head.rows, c.rows);
  gemm(kAdjoint<T>, 'N', 1, head, upper, 0, projected);
  if (!tailIsZero) gemm(kAdjoint<T>, 'N', 1, tail, lower, 1, projected);
  gemm(adjoint ? kAdjoint<T> : 'N', 'N', 1, t, projected, 0, weights);
  gemm('N', 'N', -1, head, weights, 1, upper);
  gemm('N', 'N', -1, tail, weights, tailIsZero ? 0 : 1, lower);
}

// The block of reflectors that starts at `begin`, with its unit triangle written out.
template <typename T>
struct ReflectorBlock {
  ReflectorBlock(const Reflectors<T>& all, Int begin)
      : width(std::min(all.width(), all.count() - begin)),
        head(width, width),
        tail(all.v.block(begin + width, begin, all.v.rows - begin - width, width)),
        t(all.t.block(0, begin, width, width)) {
    setDiagonalMatrix(head, T{1});
    for (Int j = 0; j < width; ++j) {
      for (Int i = j + 1; i < width; ++i) head(i, j) = all.v(begin + i, begin + j);
    }
  }

  // C has as many rows as the whole V.
  void apply(bool adjoint, const Strided<T>& c, bool tailIsZero = false) const {
    reflect(head, tail, t, adjoint, rowRange(c, c.rows - tail.rows - width, c.rows), tailIsZero);
  }

  Int width;
  Scratch<T> head;
  Strided<T> tail;
  Strided<T> t;
};

// Turns the upper right block of T from V₁ᴴ V₂ into what joins the blocks either side of `split`.
template <typename T>
void joinBlocks(const Strided<T>& t, Int split) {
  const Int rest = t.cols - split;
  const Strided<T> corner = t.block(0, split, split, rest);
  const Scratch<T> half(split, rest);
  gemm('N', 'N', 1, t.block(0, 0, split, split), corner, 0, half);
  gemm('N', 'N', -1, half, t.block(split, split, rest, rest), 0, corner);
}

}  // namespace householder::factor
