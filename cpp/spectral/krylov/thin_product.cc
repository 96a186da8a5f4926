// A matrix times a few vectors, at the speed at which memory gives the matrix.
//
// A complex m×n matrix is read as the real 2m×n one Â of its parts. Then Aᴴ x has the parts Âᵀ x
// and Âᵀ (−i x), and A x is Â Re x + i Â Im x: two real vectors for each complex one.
#include "generated/kernels/thin_product.h"

#include <cmath>

#include "runtime/parallel.h"
#include "runtime/workspace.h"
#include "tuning/krylov.h"

namespace householder::spectral {
namespace {

Int roundedUp(Int count, Int multiple) { return ceilDiv(count, multiple) * multiple; }

// Real vectors that start as zeros. Each kThinStep of them are interleaved, kRun elements at a
// time.
template <typename Real, Int kRun>
class Vectors {
 public:
  Vectors(Int length, Int count)
      : length_(roundedUp(length, kLineLength<Real>)), storage_(length_ * count) {
    std::fill_n(storage_.data(), length_ * count, Real{});
  }

  // Where the group that starts with vector k has its row i, which starts a run.
  Real* group(Int k, Int i = 0) const { return &storage_[k * length_ + i * kThinStep]; }

  // Calls `visit(i, element)` for the first `count` elements of vector k.
  template <typename Visit>
  void forEach(Int k, Int count, const Visit& visit) const {
    Real* elements = group(k - k % kThinStep) + k % kThinStep * kRun;
    for (Int top = 0; top < count; top += kRun) {
      const Int height = std::min(kRun, count - top);
      for (Int i = 0; i < height; ++i) visit(top + i, elements[top * kThinStep + i]);
    }
  }

 private:
  Int length_;
  Workspace<Real> storage_;
};

// Some rows of kThinStep columns, in whole lines. Ragged ends are copied, and padded with zeros.
template <typename Real>
class Panel {
 public:
  const Runs<Real>& runs() const { return runs_; }

  // The columns from j, where `zeros` stands for those that A lacks. With `parts` to an element,
  // it reads only the lower triangle with half the diagonal: the L of a Hermitian L + Lᴴ.
  void select(const Dense<Real>& a, Int j, Int top, Int bottom, const Real* zeros, Int parts) {
    const Int corner = parts * j / kLine * kLine;
    const bool hasCorner = parts > 0 && corner >= top && corner < bottom;
    const Int first = std::min(bottom, parts > 0 ? std::max(top, corner + kLine) : top);
    const Int last = std::max(first, bottom / kLine * kLine);
    runs_[0] = {{}, corner, hasCorner ? corner + kLine : corner};
    runs_[1] = {{}, first, last};
    runs_[2] = {{}, last, last < bottom ? last + kLine : last};
    for (Int c = 0; c < kThinStep; ++c) {
      const Real* column = j + c < a.cols ? a.column(j + c) : zeros;
      const Int diagonal = parts * (j + c);
      runs_[1].columns[c] = column + first;
      // Nothing can hide the wait for the ends, so those of a later panel are fetched meanwhile.
      if (const Int later = j + c + 2 * kThinStep; later < a.cols) {
        __builtin_prefetch(&a(std::max(top, parts * later), later));
        __builtin_prefetch(&a(bottom - 1, later));
      }
      for (const int end : {0, 1}) {
        Run<Real>& run = runs_[2 * static_cast<std::size_t>(end)];
        Real* line = lines_[end][c];
        run.columns[c] = line;
        for (Int i = run.top; i < run.end; ++i) {
          line[i - run.top] = i >= diagonal && i < a.rows ? column[i] : 0;
        }
      }
      if (!hasCorner) continue;
      lines_[0][c][diagonal - corner] /= 2;
      // An imaginary part counts as 0, unless it is not finite.
      if (parts == 2) lines_[0][c][diagonal + 1 - corner] *= 0;
    }
  }

 private:
  static constexpr Int kLine = kLineLength<Real>;

  Runs<Real> runs_{};
  Real lines_[2][kThinStep][kLine]{};
};

template <typename T>
class ThinProduct {
 public:
  explicit ThinProduct(const ThinProductArgs<T>& args)
      : args_(args),
        a_(reinterpret_cast<Real*>(args.a.data), kParts<T> * args.a.rows, args.a.cols,
           kParts<T> * args.a.colStride) {
    for (Int k = 0; k < args.x.cols; ++k) load(k);
  }

  void compute() const {
    parallelFor(pieces_, [&](Int piece) {
      // The dots of a Gram product must be whole before they are used.
      const Int height = isGram_ ? a_.rows : roundedUp(tuning::kTallestThinPass, kLine);
      for (Int top = 0; top < a_.rows; top += height) {
        multiplySlab(piece, top, std::min(a_.rows, top + height));
      }
    });
    for (Int k = 0; k < args_.y.cols; ++k) store(k);
  }

 private:
  using Real = Lane<T>;
  static constexpr Int kLine = kLineLength<Real>;

  void load(Int k) {
    const auto* x = reinterpret_cast<const Real*>(args_.x.column(k));
    if (hasDots_) x_.forEach(kParts<T> * k, a_.rows, [&](Int i, Real& to) { to = x[i]; });
    if (hasDots_ && kIsComplex<T>) {
      x_.forEach(2 * k + 1, a_.rows, [&](Int i, Real& to) { to = i % 2 ? -x[i - 1] : x[i + 1]; });
    }
    for (Int part = 0; hasSums_ && !isGram_ && part < kParts<T>; ++part) {
      w_.forEach(kParts<T> * k + part, a_.cols,
                 [&](Int j, Real& to) { to = x[kParts<T> * j + part]; });
    }
  }

  // The pieces hold equal shares of the elements that are read.
  Int firstColumn(Int piece) const {
    const double share = static_cast<double>(piece) / static_cast<double>(pieces_);
    const double place = isHermitian_ ? 1 - std::sqrt(1 - share) : share;
    return roundedUp(static_cast<Int>(place * static_cast<double>(a_.cols)), kThinStep);
  }

  // A Gram product sums each panel, from the cache, while memory gives the next.
  void multiplySlab(Int piece, Int top, Int bottom) const {
    const Int begin = firstColumn(piece);
    const Int end = firstColumn(piece + 1);
    const Int lag = isGram_ ? kThinStep : 0;
    Panel<Real> panels[2];
    const auto panelAt = [&](Int j) -> Panel<Real>& { return panels[j / kThinStep % 2]; };
    for (Int j = begin; j < end + lag; j += kThinStep) {
      if (j < end)
        panelAt(j).select(a_, j, top, bottom, zeros_.group(0), isHermitian_ ? kParts<T> : 0);
      for (Int k = 0; k < width_; k += kThinStep) {
        ThinPass<Real> pass{};
        pass.upcoming = j + 2 * kThinStep <= a_.cols ? kThinStep * a_.colStride : 0;
        if (hasDots_ && j < end) {
          pass.dotted = &panelAt(j).runs();
          pass.x = x_.group(k);
          pass.dots = dots_.group(k, j);
        }
        if (hasSums_ && j - lag >= begin) {
          pass.summed = &panelAt(j - lag).runs();
          pass.w = (isGram_ ? dots_ : w_).group(k, j - lag);
          pass.sums = sums_.group(piece * width_ + k);
        }
        if (pass.dotted || pass.summed) run(pass);
      }
    }
  }

  void store(Int k) const {
    auto* y = reinterpret_cast<Real*>(args_.y.column(k));
    const Real sign = args_.subtracts ? -1 : 1;
    if (!args_.subtracts) std::fill_n(y, kParts<T> * args_.y.rows, Real{});
    for (Int part = 0; hasDots_ && !isGram_ && part < kParts<T>; ++part) {
      dots_.forEach(kParts<T> * k + part, a_.cols,
                    [&](Int j, Real dot) { y[kParts<T> * j + part] += sign * dot; });
    }
    for (Int piece = 0; hasSums_ && piece < pieces_; ++piece) {
      const Int first = piece * width_ + kParts<T> * k;
      sums_.forEach(first, a_.rows, [&](Int i, Real sum) { y[i] += sign * sum; });
      if constexpr (kIsComplex<T>) {
        sums_.forEach(first + 1, a_.rows,
                      [&](Int i, Real sum) { y[i ^ 1] += sign * (i % 2 ? -sum : sum); });
      }
    }
  }

  const ThinProductArgs<T>& args_;
  const Dense<Real> a_;
  const bool isHermitian_ = args_.form == ThinForm::Hermitian;
  const bool isGram_ = args_.form == ThinForm::Gram;
  const bool hasDots_ = args_.form != ThinForm::Plain;
  const bool hasSums_ = args_.form != ThinForm::Adjoint;
  const Int width_ = roundedUp(kParts<T> * args_.x.cols, kThinStep);
  // Each has sums of its own, which cost as much as a few columns of A.
  const Int pieces_ = std::clamp<Int>(
      std::min(a_.size() / tuning::kThinElementsPerThread, a_.cols / (4 * kThinStep)), 1,
      usableThreads());
  const Vectors<Real, kLine> x_{hasDots_ ? a_.rows : 0, width_};
  const Vectors<Real, 1> dots_{hasDots_ ? a_.cols : 0, width_};
  const Vectors<Real, 1> w_{hasSums_ && !isGram_ ? a_.cols : 0, width_};
  const Vectors<Real, kLine> sums_{hasSums_ ? a_.rows : 0, pieces_* width_};
  const Vectors<Real, 1> zeros_{a_.cols % kThinStep == 0 ? 0 : a_.rows, 1};
};

}  // namespace

template <typename T>
void thinProduct(const ThinProductArgs<T>& args) {
  ThinProduct<T>(args).compute();
}

}  // namespace householder::spectral
