// Builds, applies and multiplies out blocks of reflectors.
#include "factor/reflectors.h"

#include "binding/registry.h"
#include "factor/slabs.h"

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

// blockReflectors(dtype, v, t, tau) fills T for reflectors whose scalars are the column tau.
void blockReflectors(Call& call) {
  withFloatType(call.floatDType(), [&](auto zero) {
    using T = decltype(zero);
    const Reflectors<T> all = readReflectors<T>(call);
    const Strided<T> tau = call.strided<T>("tau");
    requireShape("tau", tau, all.count(), 1);
    call.run(all.v.size(), [=](Outputs&) {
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
    });
  });
}

// applyReflectors(dtype, v, t, c, adjoint): C ← Q C, or Qᴴ C.
void applyReflectors(Call& call) {
  withFloatType(call.floatDType(), [&](auto zero) {
    using T = decltype(zero);
    const Reflectors<T> all = readReflectors<T>(call);
    const Strided<T> c = readColumnMajor<T>(call, "c");
    const bool adjoint = call.flag("adjoint");
    requireShape("c", c, all.v.rows, c.cols);
    call.run(all.v.size() + c.size(), [=](Outputs&) {
      const Int blocks = ceilDiv(all.count(), all.width());
      forEachSlab(c, false, [&](Int left, Int right) {
        for (Int i = 0; i < blocks; ++i) {
          const Int begin = (adjoint ? i : blocks - 1 - i) * all.width();
          ReflectorBlock<T>(all, begin).apply(adjoint, columnRange(c, left, right));
        }
      });
    });
  });
}

// formReflectors(dtype, v, t, q) writes the leading columns of Q.
void formReflectors(Call& call) {
  withFloatType(call.floatDType(), [&](auto zero) {
    using T = decltype(zero);
    const Reflectors<T> all = readReflectors<T>(call);
    const Strided<T> q = readColumnMajor<T>(call, "q");
    requireShape("q", q, all.v.rows, std::min(q.cols, q.rows));
    call.run(all.v.size() + q.size(), [=](Outputs&) {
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
    });
  });
}

// expandReflectors(dtype, v, t, top, c): C ← Q [top; 0], where top has a row for each reflector.
void expandReflectors(Call& call) {
  withFloatType(call.floatDType(), [&](auto zero) {
    using T = decltype(zero);
    const Reflectors<T> all = readReflectors<T>(call);
    const Strided<T> top = readColumnMajor<T>(call, "top");
    const Strided<T> c = readColumnMajor<T>(call, "c");
    requireShape("top", top, all.count(), top.cols);
    requireShape("c", c, all.v.rows, top.cols);
    call.run(all.v.size() + c.size(), [=](Outputs&) {
      if (all.count() == 0) return setDiagonalMatrix(c, T{});
      const Int last = ceilDiv(all.count(), all.width()) - 1;
      forEachSlab(c, false, [&](Int left, Int right) {
        const Strided<T> slab = columnRange(c, left, right);
        copyBlock(columnRange(top, left, right), slab);
        for (Int i = last; i >= 0; --i) {
          ReflectorBlock<T>(all, i * all.width()).apply(false, slab, i == last);
        }
      });
    });
  });
}

const Registration blockRoutine("blockReflectors", blockReflectors);
const Registration applyRoutine("applyReflectors", applyReflectors);
const Registration formRoutine("formReflectors", formReflectors);
const Registration expandRoutine("expandReflectors", expandReflectors);

}  // namespace
}  // namespace householder::factor
