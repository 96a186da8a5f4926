// The Schur form of a Hessenberg matrix, by the small-bulge multishift QR algorithm with
// aggressive early deflation (Braman, Byers and Mathias).
#include <utility>
#include <vector>

#include "generated/kernels/iterate_to_schur.h"
#include "kernels/blas.h"
#include "runtime/parallel.h"
#include "spectral/schur/window.h"
#include "tuning/spectral.h"

namespace householder::spectral {
namespace {

using tuning::kLargestDoubleShift;
using tuning::kWindowUpdateTile;

// A chain of bulges, three rows apart, fills half of its window.
Int chainWindow() { return 6 * tuning::kLongestBulgeChain; }

// The order of the deflation window, whose unconverged eigenvalues are the next shifts.
Int deflationOrder(Int n) {
  return std::clamp<Int>(roundDown(n / tuning::kRowsPerShift), 16, 128) - 1;
}

template <typename T>
class Iteration {
 public:
  // Without Z, only the diagonal blocks of the Schur form are computed.
  Iteration(const Dense<T>& h, const Dense<T>& z)
      : h_(h),
        z_(z),
        largest_(std::min(h.cols,
                          std::max({kLargestDoubleShift, chainWindow(), deflationOrder(h.cols)})) +
                 1),
        memory_(2 * (roundUp(largest_) + kRowStep) * largest_) {}

  bool run() {
    constexpr Int kMostFruitlessSweeps = 60;
    Int fruitless = 0;
    for (end_ = h_.cols; end_ > 0;) {
      begin_ = splitBlock(h_, 0, end_);
      if (end_ - begin_ <= kLargestDoubleShift) {
        if (end_ - begin_ > 1 && !solveDirectly()) return false;
        end_ = begin_;
        continue;
      }
      const Int order = std::min(deflationOrder(h_.cols), (end_ - begin_) / 2);
      const Int oldEnd = end_;
      if (!deflate(order)) return false;
      fruitless = end_ < oldEnd ? 0 : fruitless + 1;
      if (fruitless > kMostFruitlessSweeps) return false;
      // Where many converged, more will without a sweep.
      if (7 * (oldEnd - end_) > order || end_ - begin_ <= kLargestDoubleShift) continue;
      for (std::size_t i = 0; fruitless > 0 && fruitless % 6 == 0 && i < shifts_.size(); ++i) {
        shifts_[i] = exceptionalShifts(h_, end_ - 1 - 2 * static_cast<Int>(i));
      }
      sweep();
    }
    return true;
  }

 private:
  Window<T> open(Int first, Int order) {
    // Columns a power of two apart would share a few sets of the cache.
    const Int leading = roundUp(order) % 32 == 0 ? roundUp(order) + kRowStep : roundUp(order);
    std::fill_n(memory_.data(), 2 * leading * order, T{});
    const Dense<T> t{memory_.data(), order, order, leading};
    const Dense<T> u{t.column(order), order, order, leading};
    for (Int j = 0; j < order; ++j) {
      std::copy_n(&h_(first, first + j), order, t.column(j));
      u(j, j) = 1;
    }
    return {t, u};
  }

  // Writes the window back, and applies U to what lies above it, to its right and in Z.
  void close(const Window<T>& window, Int first) {
    const Dense<T>& u = window.u;
    const Int order = u.cols;
    const Int after = first + order;
    copyBlock(window.t, h_.block(first, first, order, order));
    const bool isWhole = z_.cols > 0;
    const Int top = isWhole ? 0 : begin_;
    const Dense<T> above = h_.block(top, first, first - top, order);
    const Dense<T> beside = h_.block(first, after, order, (isWhole ? h_.cols : end_) - after);
    const Dense<T> vectors = isWhole ? z_.block(0, first, z_.rows, order) : z_;
    // The first half of the threads takes H and the second Z, so each stays in the same caches.
    const Int lines = above.rows + beside.cols + vectors.rows;
    const Int work = lines * order * (kIsComplex<T> ? 4 : 1);
    const Int shares = std::clamp<Int>(work / tuning::kWindowUpdatePerThread, 1, usableThreads());
    parallelRanges(lines, std::max<Int>(ceilDiv(lines, shares), 1), [&](Int from, Int to) {
      for (const Dense<T>* part : {&beside, &above, &vectors}) {
        const Int length = part == &beside ? part->cols : part->rows;
        transform(*part, part == &beside, u, std::max<Int>(from, 0), std::min(to, length));
        from -= length;
        to -= length;
      }
    });
  }

  // Multiplies some columns of A by Uᴴ, or some rows by U.
  static void transform(const Dense<T>& a, bool fromLeft, const Dense<T>& u, Int from, Int to) {
    if (from >= to) return;
    const Workspace<T> memory(kWindowUpdateTile * u.cols);
    for (Int start = from; start < to; start += kWindowUpdateTile) {
      const Int count = std::min(kWindowUpdateTile, to - start);
      const Dense<T> tile =
          fromLeft ? a.block(0, start, u.cols, count) : a.block(start, 0, count, u.cols);
      const Dense<T> copy{memory.data(), tile.rows, tile.cols,
                          fromLeft ? tile.rows : kWindowUpdateTile};
      copyBlock(tile, copy);
      if (fromLeft) {
        gemm<T>(kAdjoint<T>, 'N', 1, u, copy, 0, tile);
      } else {
        gemm<T>('N', 'N', 1, copy, u, 0, tile);
      }
    }
  }

  bool solveDirectly() {
    const Window<T> window = open(begin_, end_ - begin_);
    if (!solveWindow(window, 0)) return false;
    close(window, begin_);
    return true;
  }

  // Splits off the converged eigenvalues of the last rows, and keeps the others as shifts.
  bool deflate(Int order) {
    const Int first = end_ - order - 1;
    const Window<T> window = open(first, order + 1);
    const T spike = std::exchange(window.t(1, 0), T{});
    if (!solveWindow(window, 1)) return false;
    const Int unconverged = separateConverged(window, spike);
    collectShifts(window.t, unconverged);
    if (unconverged == window.t.cols) return true;
    restoreHessenberg(window, spike, unconverged);
    close(window, first);
    end_ = first + unconverged;
    return true;
  }

  void collectShifts(const Dense<T>& t, Int end) {
    shifts_.clear();
    Int single = 0;
    for (Int k = 1; k < end; ++k) {
      const Lane<T> imaginary = imaginaryPart(t, k);
      if (imaginary != 0) {
        shifts_.push_back({t(k, k), t(k, k), imaginary});
        ++k;
      } else if (single == 0) {
        single = k;
      } else {
        shifts_.push_back({t(single, single), t(k, k), 0});
        single = 0;
      }
    }
  }

  void sweep() {
    const auto total = static_cast<Int>(shifts_.size());
    const Int chains = ceilDiv(total, tuning::kLongestBulgeChain);
    for (Int i = 0; i < chains; ++i) {
      const Int first = total * i / chains;
      chaseThrough(&shifts_[first], total * (i + 1) / chains - first);
    }
  }

  // Takes one chain from the top of the block to the bottom, a window at a time.
  void chaseThrough(const ShiftPair<T>* shifts, Int count) {
    const Int length = 3 * (count - 1);
    for (Int leader = begin_; leader < end_ - 1 + length;) {
      const Int first = std::max(begin_, leader - length - 1);
      const Int after = std::min(end_, first + chainWindow());
      const Int stop = after == end_ ? end_ - 1 + length : after - 3;
      const Window<T> window = open(first, after - first);
      chase(window, Chain<T>{shifts, count, begin_ - first, end_ - first}, leader - first,
            stop - first);
      close(window, first);
      leader = stop;
    }
  }

  Dense<T> h_;
  Dense<T> z_;
  Int largest_;
  Workspace<T> memory_;
  // The unreduced block that is being worked on.
  Int begin_ = 0;
  Int end_ = 0;
  std::vector<ShiftPair<T>> shifts_;
};

}  // namespace

template <typename T>
IterateToSchurResult iterateToSchur(const IterateToSchurArgs<T>& args) {
  const bool converged = Iteration<T>(args.h, args.z.value_or(Dense<T>{})).run();
  readEigenvalues(args.h, args.eigvals);
  return {converged};
}

}  // namespace householder::spectral
