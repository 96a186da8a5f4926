// A = L Lᴴ, as potrf computes it: blocks of recursively split panels.
#include <array>
#include <atomic>

#include "factor/columns.h"
#include "generated/kernels/factor_cholesky.h"
#include "runtime/pipeline.h"
#include "tuning/factorizations.h"

namespace householder::factor {
namespace {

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
    std::array<T, tuning::kWidestLeaf> row;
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
    if (end - begin <= tuning::kTriangularLeaf) return factorLeaf(begin, end);
    const Int split = begin + halfInLeaves(end - begin, tuning::kTriangularLeaf);
    factorPanel(begin, split);
    update(begin, split, split, end);
    factorPanel(split, end);
  }

  void factor() {
    runPipeline(
        a.cols, a.cols, tuning::panelWidth(a.cols),
        [&](Int begin, Int end) { factorPanel(begin, end); },
        [&](Int begin, Int end, Int left, Int right) { update(begin, end, left, right); });
  }
};

}  // namespace

template <typename T>
FactorCholeskyResult factorCholesky(const FactorCholeskyArgs<T>& args) {
  Cholesky<T> work{args.a};
  work.factor();
  return {static_cast<double>(work.failure)};
}

}  // namespace householder::factor
