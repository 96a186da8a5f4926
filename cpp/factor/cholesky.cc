// The Cholesky factorization: by columns if small, by panels of rows while those stay in cache, and
// by halves beyond that.
#include "factor/cholesky.h"

#include <atomic>
#include <cmath>
#include <vector>

#include "base/prefetch.h"
#include "base/scalar.h"
#include "factor/columns.h"
#include "generated/kernels/factor_cholesky_by_tiles.h"
#include "kernels/product/panel_solvers.h"
#include "kernels/product/product.h"
#include "kernels/product/side_panels.h"
#include "kernels/product/triangles.h"
#include "runtime/pool.h"
#include "tuning/factorizations.h"

namespace householder::factor {
namespace {

template <typename T>
Int factorByColumns(const Dense<T>& a) {
  const Workspace<T> row(a.cols);
  for (Int j = 0; j < a.cols; ++j) {
    Lane<T> square = std::real(a(j, j));
    for (Int k = 0; k < j; ++k) {
      row[k] = conjugate(a(j, k));
      square -= std::norm(row[k]);
    }
    if (!(square > 0)) return j;
    a(j, j) = std::sqrt(square);
    subtractProduct<T>(a.block(j + 1, 0, a.rows - j - 1, j), row.data(), a.column(j) + j + 1,
                       a(j, j));
  }
  return a.cols;
}

// The lower triangle of C ← C − A Aᴴ.
template <typename T>
void subtractGram(const Dense<T>& a, const Dense<T>& c) {
  if (a.cols == 0) return;
  Product<T> update{a, a.transposed(), c, -1, 1};
  update.conjugateB = true;
  update.lastDiagonal = 0;
  multiplyFloats(update);
}

// A panel of rows is a triangular solve with the rows above it, and then a small factorization. It
// is packed once, and all but its last blocks can be solved before the panel above is finished. So
// threads work on neighbouring panels, write only their own, and never meet at a barrier.
template <typename T>
class RowPanels {
 public:
  explicit RowPanels(const Dense<T>& a)
      : a_(a), count_(ceilDiv(a.rows, solver_.width)), memory_(offsetOf(count_)), states_(count_) {}

  Int factor() {
    shareWork(a_.rows < tuning::kLeastSharedCholesky ? 1 : count_, [&](int /*rank*/) {
      if (finished_ == count_ || failure_ >= 0) return Turn::Done;
      for (Int i = finished_; i < count_; ++i) {
        if (!canAdvance(i) || states_[i].isClaimed.exchange(true)) continue;
        advance(i);
        states_[i].isClaimed = false;
        return Turn::Worked;
      }
      return Turn::Idle;
    });
    return failure_ >= 0 ? Int{failure_} : a_.rows;
  }

 private:
  struct alignas(64) State {
    std::atomic<bool> isClaimed{false};
    // How many of its blocks are done, of which the last is on the diagonal.
    std::atomic<Int> done{0};
  };

  Int offsetOf(Int panel) const { return panel * (panel + 1) / 2 * solver_.width * solver_.width; }

  Dense<T> blockOf(Int i, Int j) const {
    const Int width = solver_.width;
    return a_.block(i * width, j * width, std::min(width, a_.rows - i * width),
                    std::min(width, a_.cols - j * width));
  }

  // A finished panel, up to the end of its diagonal block.
  Dense<T> rowsOf(Int i) const {
    const Int rows = blockOf(i, i).rows;
    return {&memory_[offsetOf(i)], rows, i * solver_.width + rows, solver_.width};
  }

  bool canAdvance(Int i) const {
    const Int next = states_[i].done;
    return next < i ? next < finished_ : next == i && failure_ < 0;
  }

  void advance(Int i) {
    while (canAdvance(i)) {
      const Int j = states_[i].done;
      j < i ? solveBlock(i, j) : finish(i);
      states_[i].done = j + 1;
    }
  }

  // X Lᴴ = A is L conj(X)ᵀ = conj(A)ᵀ.
  void solveBlock(Int i, Int j) const {
    const Int width = solver_.width;
    T* panel = &memory_[offsetOf(i)];
    packSides<T>(blockOf(i, j), -1, panel + j * width * width, width);
    prefetch(blockOf(i, j + 1));
    prefetch(asColumn(panel + (j + 1) * width * width, width * width));
    solver_.solve(rowsOf(j), false, panel, width, j + 1 < i ? rowsOf(j + 1).data : panel);
    unpackSides<T>(panel + j * width * width, width, -1, blockOf(i, j));
  }

  static void prefetch(const Dense<T>& block) {
    constexpr Int kLine = 64 / sizeof(T);
    for (Int j = 0; j < block.cols; ++j) {
      for (Int i = 0; i < block.rows; i += kLine) prefetchToWrite(&block(i, j));
      prefetchToWrite(&block(block.rows - 1, j));
    }
  }

  void finish(Int i) {
    const Int top = i * solver_.width;
    const Dense<T> rows = rowsOf(i);
    const Dense<T> corner = blockOf(i, i);
    // The solver kept the real and imaginary parts apart.
    if (kIsComplex<T>) copyBlock(a_.block(top, 0, rows.rows, top), rows);
    subtractGram(columnRange(rows, 0, top), corner);
    const Int factored = factorByColumns(corner);
    copyBlock(corner, columnRange(rows, top, rows.cols));
    if (factored < corner.cols) {
      failure_ = top + factored;
    } else {
      finished_ = i + 1;
    }
  }

  const PanelSolver<T> solver_ = panelSolvers<T>().wide;
  Dense<T> a_;
  Int count_;
  Workspace<T> memory_;
  std::vector<State> states_;
  std::atomic<Int> finished_{0};
  std::atomic<Int> failure_{-1};
};

}  // namespace

template <typename T>
Int choleskyInPlace(const Dense<T>& a) {
  if (a.cols <= tuning::kLargestCholeskyByColumns || !hasFloatKernels()) return factorByColumns(a);
  if (a.size() / 2 <= tuning::kMostCholeskyPanelBytes / Int{sizeof(T)})
    return RowPanels<T>(a).factor();
  const Int half = a.cols / 2;
  const Int rest = a.cols - half;
  const Dense<T> first = a.block(0, 0, half, half);
  const Dense<T> below = a.block(half, 0, rest, half);
  const Dense<T> second = a.block(half, half, rest, rest);
  const Int factored = choleskyInPlace(first);
  if (factored < half) return factored;
  solveTriangleInParallel<T>({'R', 'C', {true, false}}, first, below);
  subtractGram(below, second);
  return half + choleskyInPlace(second);
}

template Int choleskyInPlace(const Dense<float>&);
template Int choleskyInPlace(const Dense<double>&);
template Int choleskyInPlace(const Dense<Complex64>&);
template Int choleskyInPlace(const Dense<Complex128>&);

template <typename T>
FactorCholeskyByTilesResult factorCholeskyByTiles(const FactorCholeskyByTilesArgs<T>& args) {
  const Int factored = choleskyInPlace(args.a);
  return {factored < args.a.cols ? static_cast<double>(factored) : -1};
}

}  // namespace householder::factor
