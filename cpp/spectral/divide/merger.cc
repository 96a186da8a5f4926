#include "spectral/divide/merger.h"

#include <atomic>
#include <cmath>
#include <limits>

#include "kernels/blas.h"
#include "runtime/parallel.h"
#include "spectral/rotation.h"
#include "tuning/spectral.h"

namespace householder::spectral {
namespace {

// The number of new vectors in one matrix product: an even number of even pieces.
Int panelWidth(Int count) {
  if (count <= rootGrain()) return count;
  const Int pieces = 2 * ceilDiv(count, 2 * tuning::kWidestMergePanel);
  return ceilDiv(count, pieces);
}

template <typename Real>
void product(const Dense<Real>& a, const Dense<Real>& b, const Dense<Real>& c) {
  if (a.size() > 0) return gemm<Real>('N', 'N', 1, a, b, 0, c);
  for (Int j = 0; j < c.cols; ++j) std::fill_n(c.column(j), c.rows, Real{});
}

}  // namespace

template <typename Real>
Merger<Real>::Merger(Int mostColumns)
    : stride_(mostColumns + 1 + kSlack),
      arrays_(kArrays * stride_),
      gathered_((mostColumns + 1) * mostColumns) {
  std::fill_n(arrays_.data(), kArrays * stride_, 0);
  kept_.reserve(mostColumns);
  deflated_.reserve(mostColumns);
  roots_.reserve(mostColumns);
}

template <typename Real>
bool Merger<Real>::merge(const Halves<Real>& halves) {
  halves_ = halves;
  const bool isSingular = halves.pivot >= 0;
  const double norm = scaleAndSort();
  if (!std::isfinite(norm)) return false;
  if (norm == 0) return true;
  deflate(2 * std::numeric_limits<Real>::epsilon() * norm);
  const auto count = static_cast<Int>(kept_.size());
  if (!solve()) return false;

  // The new vectors take the first columns.
  moves_.clear();
  auto vacated = kept_.begin();
  for (const Pole& pole : deflated_) {
    Int column = pole.column;
    if (column < count) {
      while (vacated->column < count) ++vacated;
      column = (vacated++)->column;
      moves_.emplace_back(pole.column, column);
    }
    halves.values[column] = pole.value / scale_;
  }
  for (Int j = 0; j < count; ++j) {
    const auto [value, partner, offset] = roots_[j];
    halves.values[j] = (isSingular ? std::sqrt(value * value + offset) : value + offset) / scale_;
  }
  if (count == 0) return true;
  groupByHalf();
  transform(halves.right, false);
  if (isSingular) transform(halves.left, true);
  return true;
}

// Lists the poles in ascending order, the pivot first. Returns the scaled problem's norm.
template <typename Real>
double Merger<Real>::scaleAndSort() {
  const auto& [values, right, left, topRows, pivot] = halves_;
  const double* z = weights();
  double norm = 0;
  double sum = 0;
  for (Int j = 0; j < right.cols; ++j) {
    norm = std::max({norm, std::abs(values[j]), pivot < 0 ? 0 : std::abs(z[j])});
    sum += pivot < 0 ? z[j] * z[j] : 0;
    // Sorting needs an order, which NaN would break.
    if (!std::isfinite(values[j]) || !std::isfinite(z[j])) return values[j] + z[j];
  }
  norm = std::max(norm, sum);
  if (norm == 0 || !std::isfinite(norm)) return norm;
  const double rootScale = std::ldexp(1.0, -std::max(std::ilogb(norm) / 2, -500));
  scale_ = rootScale * rootScale;

  kept_.clear();
  for (Int j = 0; j < right.cols; ++j) {
    const Half half = j == pivot ? Half::Both : j < topRows ? Half::Top : Half::Bottom;
    kept_.push_back({values[j] * scale_, z[j] * (pivot < 0 ? rootScale : scale_), j, half});
  }
  if (pivot >= 0) std::swap(kept_[0], kept_[pivot]);
  std::sort(kept_.begin() + (pivot < 0 ? 0 : 1), kept_.end(),
            [](const Pole& a, const Pole& b) { return a.value < b.value; });
  return norm * scale_;
}

// Sets aside the columns that are solved already, within the tolerance: those with a tiny weight,
// and one of each two with close values, after a rotation that moves its weight to the other.
template <typename Real>
void Merger<Real>::deflate(double tolerance) {
  const std::size_t fixed = halves_.pivot < 0 ? 0 : 1;
  std::size_t count = fixed;
  deflated_.clear();
  for (std::size_t next = fixed; next < kept_.size(); ++next) {
    Pole pole = kept_[next];
    if (std::abs(pole.weight) <= tolerance) {
      deflated_.push_back(pole);
      continue;
    }
    if (count > fixed) {
      Pole& last = kept_[count - 1];
      const double gap = pole.value - last.value;
      const double square = pole.weight * pole.weight + last.weight * last.weight;
      if (std::abs(gap * pole.weight * last.weight) <= tolerance * square) {
        const double length = std::sqrt(square);
        const double c = pole.weight / length;
        const double s = last.weight / length;
        rotateColumns(halves_.right, pole.column, last.column, c, s);
        if (fixed > 0) rotateColumns(halves_.left, pole.column, last.column, c, s);
        last.value += s * s * gap;
        pole = {pole.value - s * s * gap, length, pole.column,
                pole.half == last.half ? pole.half : Half::Both};
        deflated_.push_back(last);
        --count;
      }
    }
    kept_[count++] = pole;
  }
  kept_.resize(count);
  if (fixed == 0 || count == 1) return;
  // The pivot cannot be set aside, so it is moved clear of both kinds of trouble.
  if (std::abs(kept_[0].weight) < tolerance) kept_[0].weight = tolerance;
  kept_[1].value = std::max(kept_[1].value, tolerance / 2);
}

template <typename Real>
Poles Merger<Real>::listPoles() const {
  for (std::size_t i = 0; i < kept_.size(); ++i) {
    array(kValues)[i] = kept_[i].value;
    array(kPartners)[i] = halves_.pivot < 0 ? 0.5 : kept_[i].value;
  }
  return {array(kValues), array(kPartners), static_cast<Int>(kept_.size())};
}

// Finds the roots, and replaces the weights by those that fit them.
template <typename Real>
bool Merger<Real>::solve() {
  const Poles poles = listPoles();
  for (Int i = 0; i < poles.count; ++i) array(kSquares)[i] = kept_[i].weight * kept_[i].weight;
  roots_.resize(poles.count);
  std::atomic<bool> converged{true};
  parallelRanges(poles.count, rootGrain(), [&](Int begin, Int end) {
    for (Int j = begin; j < end; ++j) {
      if (!findRoot(poles, array(kSquares), j, roots_[j])) converged = false;
    }
  });
  parallelRanges(poles.count, 2 * rootGrain(), [&](Int begin, Int end) {
    fitWeights(poles, roots_.data(), begin, end, array(kFitted));
  });
  for (Int i = 0; i < poles.count; ++i) {
    kept_[i].weight = std::copysign(array(kFitted)[i], kept_[i].weight);
  }
  return converged;
}

template <typename Real>
void Merger<Real>::groupByHalf() {
  const auto isTop = [](const Pole& pole) { return pole.half == Half::Top; };
  const auto isBoth = [](const Pole& pole) { return pole.half == Half::Both; };
  std::partition(std::partition(kept_.begin(), kept_.end(), isTop), kept_.end(), isBoth);
}

// Multiplies the kept columns by the vectors of the secular problem.
template <typename Real>
void Merger<Real>::transform(const Dense<Real>& vectors, bool isLeft) {
  const Poles poles = listPoles();
  const Int count = poles.count;
  Int topOnly = 0;
  Int withTop = 0;
  Int minusOne = -1;
  for (Int i = 0; i < count; ++i) {
    const Pole& pole = kept_[i];
    topOnly += pole.half == Half::Top ? 1 : 0;
    withTop += pole.half != Half::Bottom ? 1 : 0;
    array(kNumerators)[i] = isLeft ? pole.value * pole.weight : pole.weight;
    if (isLeft && pole.column == halves_.pivot) minusOne = i;
  }

  const Int topRows = halves_.topRows;
  const Int bottomRows = vectors.rows - topRows;
  const Dense<Real> top{gathered_.data(), topRows, withTop, topRows};
  const Dense<Real> bottom{top.column(withTop), bottomRows, count - topOnly, bottomRows};
  parallelRanges(count, 2 * rootGrain(), [&](Int begin, Int end) {
    for (Int i = begin; i < end; ++i) {
      const Real* column = vectors.column(kept_[i].column);
      if (i < withTop) std::copy_n(column, topRows, top.column(i));
      if (i >= topOnly) std::copy_n(column + topRows, bottomRows, bottom.column(i - topOnly));
    }
  });
  for (const auto& [from, to] : moves_) {
    std::copy_n(vectors.column(from), vectors.rows, vectors.column(to));
  }

  parallelRanges(count, panelWidth(count), [&](Int begin, Int end) {
    const Int width = end - begin;
    const Workspace<double> vector(count + kSlack);
    const Workspace<Real> memory(count * width);
    const Dense<Real> panel{memory.data(), count, width, count};
    if (count == 1) {
      // The formula would be 0 / 0 for a singular value of 0.
      panel(0, 0) = isLeft && std::signbit(kept_[0].weight) ? -1 : 1;
    }
    for (Int j = 0; count > 1 && j < width; ++j) {
      secularVector(poles, array(kNumerators), roots_[begin + j], minusOne, vector.data());
      std::copy_n(vector.data(), count, panel.column(j));
    }
    product(top, panel.block(0, 0, top.cols, width), vectors.block(0, begin, topRows, width));
    product(bottom, panel.block(topOnly, 0, bottom.cols, width),
            vectors.block(topRows, begin, bottomRows, width));
  });
}

template class Merger<float>;
template class Merger<double>;

}  // namespace householder::spectral
