// A matrix times a few vectors, at the speed at which memory gives the matrix.
//
// A complex m×n matrix is read as the real 2m×n one Â of its parts. Then Aᴴ x has the parts Âᵀ x
// and Âᵀ (−i x), and A x is Â Re x + i Â Im x: two real vectors for each complex one.
#include "generated/kernels/thin_product.h"

#include <cmath>

#include "base/scalar.h"
#include "runtime/parallel.h"
#include "runtime/workspace.h"
#include "tuning/krylov.h"

namespace householder::spectral {
namespace {

Int roundedUp(Int count, Int multiple) { return ceilDiv(count, multiple) * multiple; }

// Zeros, with each column at the start of a cache line.
template <typename Real>
class Vectors : private Workspace<Real>, public Dense<Real> {
 public:
  Vectors(Int rows, Int cols)
      : Workspace<Real>(roundedUp(rows, 16) * cols),
        Dense<Real>{Workspace<Real>::data(), rows, cols, roundedUp(rows, 16)} {
    std::fill_n(data, this->colStride * cols, Real{});
  }

  using Dense<Real>::data;
};

template <typename T>
class ThinProduct {
 public:
  explicit ThinProduct(const ThinProductArgs<T>& args)
      : args_(args),
        a_(reinterpret_cast<Real*>(args.a.data), kParts * args.a.rows, args.a.cols,
           kParts * args.a.colStride) {
    for (Int k = 0; k < args.x.cols; ++k) load(k);
  }

  void compute() const {
    parallelFor(pieces_, [&](Int piece) { multiplyPiece(piece); });
    for (Int k = 0; k < args_.y.cols; ++k) store(k);
  }

 private:
  using Real = Lane<T>;
  static constexpr Int kParts = kIsComplex<T> ? 2 : 1;

  static T* elements(const Dense<Real>& parts, Int k) {
    return reinterpret_cast<T*>(parts.column(k));
  }

  void load(Int k) {
    const T* x = args_.x.column(k);
    if (hasDots_) std::copy_n(x, args_.x.rows, elements(x_, kParts * k));
    for (Int j = 0; j < w_.rows; ++j) w_(j, kParts * k) = std::real(x[j]);
    if constexpr (kIsComplex<T>) {
      T* turned = elements(x_, 2 * k + 1);
      for (Int i = 0; i < x_.rows / 2; ++i) turned[i] = {x[i].imag(), -x[i].real()};
      for (Int j = 0; j < w_.rows; ++j) w_(j, 2 * k + 1) = x[j].imag();
    }
  }

  // The pieces hold equal shares of the elements that are read.
  Int firstColumn(Int piece) const {
    const double share = static_cast<double>(piece) / static_cast<double>(pieces_);
    const double place = isHermitian_ ? 1 - std::sqrt(1 - share) : share;
    const auto column = static_cast<Int>(place * static_cast<double>(a_.cols));
    return std::min(a_.cols, roundedUp(column, kThinStep));
  }

  void multiplyPiece(Int piece) const {
    const Int end = firstColumn(piece + 1);
    for (Int slab = 0; slab < a_.rows; slab += tuning::kTallestThinPass) {
      const Int bottom = std::min(a_.rows, slab + tuning::kTallestThinPass);
      for (Int j = firstColumn(piece); j < end; j += kThinStep) {
        const Int count = std::min(kThinStep, end - j);
        const Int top = isHermitian_ ? std::max(slab, kParts * (j + count)) : slab;
        for (Int k = 0; k < width_ && top < bottom; k += kThinStep) {
          const auto from = [](const Dense<Real>& m, Int row, Int col) {
            return m.rows == 0 ? m : m.block(row, col, m.rows - row, kThinStep);
          };
          run(ThinPass<Real>{args_.form, a_.block(top, j, bottom - top, count), from(x_, top, k),
                             from(dots_, j, k), from(w_, j, k),
                             from(sums_, top, piece * width_ + k)});
        }
      }
    }
  }

  // Element i of what the passes leave out: the blocks on the diagonal, times column k.
  T diagonalPart(Int i, Int k) const {
    const Dense<T>& a = args_.a;
    const Int first = i - i % kThinStep;
    // The imaginary part of the diagonal counts as 0, unless it is not finite.
    T sum = (std::real(a(i, i)) + 0 * std::imag(a(i, i))) * args_.x(i, k);
    for (Int j = first; j < i; ++j) sum += a(i, j) * args_.x(j, k);
    for (Int j = i + 1; j < std::min(a.cols, first + kThinStep); ++j) {
      sum += conjugate(a(j, i)) * args_.x(j, k);
    }
    return sum;
  }

  void store(Int k) const {
    T* y = args_.y.column(k);
    const Int length = args_.y.rows;
    const Real sign = args_.subtracts ? -1 : 1;
    const auto add = [&](const auto& element) {
      for (Int i = 0; i < length; ++i) y[i] += sign * element(i);
    };
    if (!args_.subtracts) std::fill_n(y, length, T{});
    if (isHermitian_) add([&](Int i) { return diagonalPart(i, k); });
    if constexpr (kIsComplex<T>) {
      if (hasDots_) add([&](Int i) { return T{dots_(i, 2 * k), dots_(i, 2 * k + 1)}; });
    } else if (hasDots_) {
      add([&](Int i) { return dots_(i, k); });
    }
    for (Int piece = 0; hasSums_ && piece < pieces_; ++piece) {
      const T* sum = elements(sums_, piece * width_ + kParts * k);
      add([&](Int i) { return sum[i]; });
      if constexpr (kIsComplex<T>) {
        const T* other = elements(sums_, piece * width_ + 2 * k + 1);
        add([&](Int i) { return T{-other[i].imag(), other[i].real()}; });
      }
    }
  }

  const ThinProductArgs<T>& args_;
  const Dense<Real> a_;
  const bool isHermitian_ = args_.form == ThinForm::Hermitian;
  const bool hasDots_ = args_.form != ThinForm::Plain;
  const bool hasSums_ = args_.form != ThinForm::Adjoint;
  const Int width_ = roundedUp(kParts * args_.x.cols, kThinStep);
  // Each has sums of its own, which cost as much as a few columns of A.
  const Int pieces_ = std::clamp<Int>(
      std::min(a_.size() / tuning::kThinElementsPerThread, a_.cols / (4 * kThinStep)), 1,
      usableThreads());
  const Vectors<Real> x_{hasDots_ ? a_.rows : 0, width_};
  const Vectors<Real> dots_{hasDots_ ? a_.cols : 0, width_};
  const Vectors<Real> w_{hasSums_ ? a_.cols : 0, width_};
  const Vectors<Real> sums_{hasSums_ ? a_.rows : 0, pieces_* width_};
};

}  // namespace

template <typename T>
void thinProduct(const ThinProductArgs<T>& args) {
  ThinProduct<T>(args).compute();
}

}  // namespace householder::spectral
