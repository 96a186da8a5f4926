// Builds, applies and multiplies out blocks of reflectors.
#include "factor/reflectors.h"

#include "factor/slabs.h"
#include "generated/kernels/apply_reflectors.h"
#include "generated/kernels/block_reflectors.h"
#include "generated/kernels/expand_reflectors.h"
#include "generated/kernels/form_reflectors.h"

namespace householder::factor {
namespace {

// Turns Vᴴ V, given above the diagonal with tau on it, into T.
template <typename T>
void factorFromGram(const Strided<T>& t) {
  if (t.cols <= 1) return;
  const Int split = t.cols / 2;
  factorFromGram(t.block(0, 0, split, split));
  factorFromGram(t.block(split, split, t.cols - split, t.cols - split));
  joinBlocks(t, split);
}

}  // namespace

template <typename T>
void blockReflectors(const BlockReflectorsArgs<T>& args) {
  const Reflectors<T> all{args.v, args.t};
  const Strided<T> tau = args.tau;
  parallelFor(ceilDiv(all.count(), all.width()), [&](Int index) {
    const Int begin = index * all.width();
    const ReflectorBlock<T> one(all, begin);
    gemm(kAdjoint<T>, 'N', 1, one.head, one.head, 0, one.t);
    gemm(kAdjoint<T>, 'N', 1, one.tail, one.tail, 1, one.t);
    for (Int j = 0; j < one.width; ++j) {
      std::fill_n(&one.t(j, j), one.width - j, T{});
      one.t(j, j) = tau(begin + j, 0);
    }
    factorFromGram(one.t);
  });
}

template <typename T>
void applyReflectors(const ApplyReflectorsArgs<T>& args) {
  const Reflectors<T> all{args.v, args.t};
  const Strided<T> c = args.c;
  const bool adjoint = args.adjoint;
  const Int blocks = ceilDiv(all.count(), all.width());
  forEachSlab(c, false, [&](Int left, Int right) {
    for (Int i = 0; i < blocks; ++i) {
      const Int begin = (adjoint ? i : blocks - 1 - i) * all.width();
      ReflectorBlock<T>(all, begin).apply(adjoint, columnRange(c, left, right));
    }
  });
}

template <typename T>
void formReflectors(const FormReflectorsArgs<T>& args) {
  const Reflectors<T> all{args.v, args.t};
  const Strided<T> q = args.q;
  forEachSlab(q, true, [&](Int left, Int right) {
    setDiagonalMatrix(q.block(0, left, left, right - left), T{});
    setDiagonalMatrix(q.block(left, left, q.rows - left, right - left), T{1});
    // A block leaves alone the columns of the identity that lie before it.
    for (Int i = ceilDiv(std::min(right, all.count()), all.width()) - 1; i >= 0; --i) {
      const Int begin = i * all.width();
      const ReflectorBlock<T> one(all, begin);
      const Int first = std::max(left, begin);
      const Int split = std::clamp(begin + one.width, first, right);
      one.apply(false, columnRange(q, first, split), true);
      one.apply(false, columnRange(q, split, right));
    }
  });
}

template <typename T>
void expandReflectors(const ExpandReflectorsArgs<T>& args) {
  const Reflectors<T> all{args.v, args.t};
  const Strided<T> top = args.top;
  const Strided<T> c = args.c;
  if (all.count() == 0) return setDiagonalMatrix(c, T{});
  const Int last = ceilDiv(all.count(), all.width()) - 1;
  forEachSlab(c, false, [&](Int left, Int right) {
    const Strided<T> slab = columnRange(c, left, right);
    copyBlock(columnRange(top, left, right), slab);
    for (Int i = last; i >= 0; --i) {
      ReflectorBlock<T>(all, i * all.width()).apply(false, slab, i == last);
    }
  });
}

}  // namespace householder::factor
