// Least squares with x ≥ 0, by Lawson and Hanson's active set method. The columns whose unknowns
// are positive come first, and are kept triangular by reflectors and rotations of all of [A b].
#include <atomic>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

#include "factor/columns.h"
#include "generated/kernels/solve_nonnegative.h"
#include "runtime/parallel.h"
#include "runtime/workspace.h"

namespace householder::factor {
namespace {

// A thread takes columns of about so many elements in all.
constexpr Int kPieceSize = 16384;

template <typename T>
T dot(T* x, T* y, Int count) {
  T product = 0;
  project<T>(asColumn(x, count), y, &product);
  return product;
}

// No sum of squares leaves the range, since the largest element of each column of [A b] is near 1.
template <typename T>
class ActiveSet {
 public:
  ActiveSet(const Dense<T>& a, const std::int32_t* exponents, const T* b)
      : m_(a.rows),
        n_(a.cols),
        work_(m_, n_ + 2),
        b_(work_.column(n_)),
        reflector_(work_.column(n_ + 1)),
        unknowns_(n_) {
    copyBlock(a, work_);
    std::copy_n(b, m_, b_);
    noise_ = kEpsilon * std::sqrt(dot(b_, b_, m_));
    for (Int j = 0; j < n_; ++j) {
      T* column = work_.column(j);
      const double unit = std::ldexp(1, -std::clamp(exponents[j], -kFarthest, kFarthest));
      unknowns_[j] = {column, j, unit, std::sqrt(dot(column, column, m_)), 0, dot(column, b_, m_)};
    }
  }

  // False if it gives up. Each step lowers the residual, so only rounding could make it cycle.
  bool solve(T* x) {
    const Int mostSteps = 30 * n_ + 100;
    Int steps = 0;
    for (; steps < mostSteps && admitBest(); ++steps) moveToFeasibleOptimum();
    for (const Unknown& unknown : unknowns_) x[unknown.index] = unknown.value;
    return steps < mostSteps;
  }

  T residualNorm() const { return std::sqrt(dot(b_ + rank_, b_ + rank_, m_ - rank_)); }

 private:
  static constexpr T kEpsilon = std::numeric_limits<T>::epsilon();

  // Keeps the product of a slope and a unit within the range.
  static constexpr std::int32_t kFarthest = 800;

  struct Unknown {
    T* column;
    Int index;
    // What undoes the scaling of its column. Where many x are optimal, going by the slopes of the
    // given columns prefers the large ones, whose unknowns are small.
    double unit;
    T length;
    T value;
    // The product of its column and the residual, while its value is held at 0.
    T slope;
  };

  // Frees the unknown of steepest descent that rounding errors do not account for, if any.
  bool admitBest() {
    while (rank_ < m_) {
      Int best = -1;
      double steepest = 0;
      for (Int j = rank_; j < n_; ++j) {
        const double slope = unknowns_[j].slope * unknowns_[j].unit;
        if (!(slope > steepest)) continue;
        steepest = slope;
        best = j;
      }
      if (best < 0) return false;
      if (admit(best)) return true;
      unknowns_[best].slope = 0;
    }
    return false;
  }

  bool admit(Int j) {
    const Int height = m_ - rank_;
    T* column = unknowns_[j].column + rank_;
    std::copy_n(column, height, reflector_);
    const T tau = larfg(reflector_, height);
    const T pivot = std::exchange(reflector_[0], T{1});
    const T leastPivot = 10 * kEpsilon * std::sqrt(static_cast<T>(rank_ + 1)) * unknowns_[j].length;
    const T gain = b_[rank_] - tau * dot(reflector_, b_ + rank_, height);
    if (std::abs(pivot) <= leastPivot || (pivot > 0 ? gain : -gain) <= noise_) return false;

    const auto reflect = [&](T* y) {
      T weight = tau * dot(reflector_, y, height);
      subtractProduct<T>(asColumn(reflector_, height), &weight, y);
    };
    reflect(b_ + rank_);
    std::fill_n(column, height, T{});
    column[0] = pivot;
    std::swap(unknowns_[j], unknowns_[rank_++]);
    parallelRanges(n_ - rank_, ceilDiv(kPieceSize, height), [&](Int begin, Int end) {
      for (Int k = rank_ + begin; k < rank_ + end; ++k) {
        T* other = unknowns_[k].column + rank_;
        reflect(other - 1);
        unknowns_[k].slope = dot(other, b_ + rank_, height - 1);
      }
    });
    return true;
  }

  // Goes towards the optimum of the free unknowns, and holds each at 0 that reaches it on the way.
  void moveToFeasibleOptimum() {
    for (;;) {
      T* target = reflector_;
      std::copy_n(b_, rank_, target);
      for (Int j = rank_ - 1; j >= 0; --j) {
        target[j] /= unknowns_[j].column[j];
        if (j > 0) subtractProduct<T>(asColumn(unknowns_[j].column, j), target + j, target);
      }
      Int blocking = -1;
      T share = INFINITY;
      for (Int j = 0; j < rank_; ++j) {
        if (target[j] > 0) continue;
        const T value = unknowns_[j].value;
        const T own = value > 0 ? value / (value - target[j]) : 0;
        if (!(own < share)) continue;
        share = own;
        blocking = j;
      }
      for (Int j = 0; j < rank_; ++j) {
        T& value = unknowns_[j].value;
        value = blocking < 0 ? target[j] : std::max<T>(0, value + share * (target[j] - value));
      }
      if (blocking < 0) return;
      hold(blocking);
    }
  }

  // Moves a free column behind the others, and rotates those back to a triangle.
  void hold(Int first) {
    unknowns_[first].value = 0;
    const auto begin = unknowns_.begin();
    std::rotate(begin + first, begin + first + 1, begin + rank_--);
    std::vector<std::pair<T, T>> rotations;
    const auto rotate = [&](T* column) {
      T* y = column + first;
      for (const auto& [cosine, sine] : rotations) {
        const T top = y[0];
        y[0] = cosine * top + sine * y[1];
        y[1] = cosine * y[1] - sine * top;
        ++y;
      }
    };
    for (Int j = first; j < rank_; ++j) {
      T* column = unknowns_[j].column;
      rotate(column);
      const T length = std::hypot(column[j], column[j + 1]);
      rotations.emplace_back(column[j] / length, column[j + 1] / length);
      column[j] = length;
      column[j + 1] = 0;
    }
    rotate(b_);
    parallelRanges(n_ - rank_, ceilDiv(kPieceSize, m_), [&](Int from, Int to) {
      for (Int j = rank_ + from; j < rank_ + to; ++j) {
        rotate(unknowns_[j].column);
        unknowns_[j].slope = dot(unknowns_[j].column + rank_, b_ + rank_, m_ - rank_);
      }
    });
  }

  Int m_;
  Int n_;
  Scratch<T> work_;
  T* b_;
  T* reflector_;
  // The `rank_` free ones first.
  std::vector<Unknown> unknowns_;
  Int rank_ = 0;
  // A part of b that is no longer than this may be rounding error.
  T noise_ = 0;
};

}  // namespace

template <typename T>
SolveNonnegativeResult solveNonnegative(const SolveNonnegativeArgs<T>& args) {
  std::atomic<bool> converged{true};
  const auto solveColumn = [&](Int j) {
    ActiveSet<T> problem(args.a, args.exponents, args.b.column(j));
    if (!problem.solve(args.x.column(j))) converged = false;
    args.residualNorms(j, 0) = problem.residualNorm();
  };
  // A single problem keeps the threads for its own columns.
  args.b.cols == 1 ? solveColumn(0) : parallelFor(args.b.cols, solveColumn);
  return {converged};
}

}  // namespace householder::factor
