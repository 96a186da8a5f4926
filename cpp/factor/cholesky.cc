// A = L Lᴴ, as potrf computes it: blocks of recursively split panels.
#include <array>
#include <atomic>

#include "binding/registry.h"
#include "factor/columns.h"
#include "factor/pipeline.h"

namespace householder::factor {
namespace {

constexpr Int kLeaf = 16;

template <typename T>
struct Cholesky {
  Strided<T> a;
  // The first pivot that is not positive, or -1.
  std::atomic<Int> failure{-1};

  // Applies the factored columns `begin` to `end` to the columns `left` to `right`.
  void update(Int begin, Int end, Int left, Int right) const {
    if (failure >= 0) return;
    const Int width = right - left;
    const Strided<T> beside = a.block(left, begin, width, end - begin);
    subtractGram(beside, a.block(left, left, width, width));
    gemm('N', kAdjoint<T>, -1, a.block(right, begin, a.rows - right, end - begin), beside, 1,
         a.block(right, left, a.rows - right, width));
  }

  void factorLeaf(Int begin, Int end) {
    std::array<T, kLeaf> row;
    for (Int j = begin; j < end; ++j) {
      Lane<T> square = std::real(a(j, j));
      for (Int k = begin; k < j; ++k) {
        row[k - begin] = conjugate(a(j, k));
        square -= std::real(a(j, k) * row[k - begin]);
      }
      if (!(square > 0)) {
        failure = j;
        return;
      }
      a(j, j) = std::sqrt(square);
      subtractProduct(a.block(j + 1, begin, a.rows - j - 1, j - begin), row.data(), &a(j, j) + 1,
                      a(j, j));
    }
  }

  void factorPanel(Int begin, Int end) {
    if (failure >= 0) return;
    if (end - begin <= kLeaf) return factorLeaf(begin, end);
    const Int split = begin + ceilDiv((end - begin) / 2, kLeaf) * kLeaf;
    factorPanel(begin, split);
    update(begin, split, split, end);
    factorPanel(split, end);
  }
};

// factorCholesky(dtype, a) factors the lower triangle in place. Returns the index of the first
// pivot that is not positive, or -1.
void factorCholesky(Call& call) {
  withFloatType(call.floatDType(), [&](auto zero) {
    using T = decltype(zero);
    const Strided<T> a = readColumnMajor<T>(call, "a");
    requireShape("a", a, a.rows, a.rows);
    call.run(a.size(), [=](Outputs& outputs) {
      Cholesky<T> work{a};
      runPipeline(
          a.cols, a.cols, panelWidth(a.cols),
          [&](Int begin, Int end) { work.factorPanel(begin, end); },
          [&](Int begin, Int end, Int left, Int right) { work.update(begin, end, left, right); });
      outputs.add(static_cast<double>(work.failure));
    });
  });
}

const Registration choleskyRoutine("factorCholesky", factorCholesky);

}  // namespace
}  // namespace householder::factor
