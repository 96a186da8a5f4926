// Reduces a Hermitian matrix to a band, all in matrix products, and then to tridiagonal form. One
// stage reads the matrix once for each column, and this does so once for each panel.
#include "factor/qr.h"
#include "generated/kernels/tridiagonalize_by_band.h"
#include "kernels/blas.h"
#include "kernels/copy.h"
#include "spectral/reduce/band.h"
#include "tuning/spectral.h"

namespace householder::spectral {
namespace {

template <typename T>
void copyAdjoint(const Strided<T>& from, const Strided<T>& to) {
  copyColumns(from.transposed(), to, 0, to.cols);
  conjugateColumns(to, 0, to.cols);
}

// With Q = I − V T Vᴴ from a panel, Qᴴ A Q = A − V Wᴴ − W Vᴴ. That update waits until the next
// panel is factored, so that one pass both makes it and multiplies by the next V.
template <typename T>
class BandReducer {
 public:
  BandReducer(const Strided<T>& a, const Dense<T>& band) : a_(a), band_(band) {}

  void run() {
    for (Int left = 0; left < n_; left += kBandwidth) {
      const Int top = std::min(n_, left + kBandwidth);
      if (left > 0) update(left, n_, left, top);
      for (Int j = left; j < top; ++j) {
        std::copy(&a_(j, j), a_.column(j) + top, &band_(j, j));
        band_(j, j) = std::real(band_(j, j));
      }
      if (top == n_) return;
      factorPanel(left, top);
      multiplyTrailing(top, left > 0);
      prepareUpdate(top);
    }
  }

 private:
  void update(Int top, Int bottom, Int left, Int right) const {
    gemm<T>('N', 'N', -1, rowRange(vw_, top, bottom), columnRange(wvAdjoint_, left, right), 1,
            a_.block(top, left, bottom - top, right - left));
  }

  void factorPanel(Int left, Int top) {
    const Int rows = n_ - top;
    // Rows of zeros make the last panel square, and stay zeros in every reflector that acts.
    const Strided<T> panel = rowRange(v_, top, top + std::max(rows, kBandwidth));
    setDiagonalMatrix(rowRange(panel, rows, panel.rows), T{});
    copyBlock(a_.block(top, left, rows, kBandwidth), panel);
    const Scratch<T> r(kBandwidth, kBandwidth);
    setDiagonalMatrix(t_, T{});
    factor::factorRecursively<T>(panel, r, t_);
    for (Int j = 0; j < kBandwidth; ++j) {
      std::copy_n(r.column(j), std::min(j + 1, rows), &band_(top, left + j));
    }
    copyAdjoint<T>(rowRange(v_, top, n_), columnRange(vAdjoint_, top, n_));
  }

  Strided<T> sumOf(Int piece) const { return columnRange(sums_, piece * n_, (piece + 1) * n_); }

  // Leaves Vᴴ A in the first sum. Each block of the lower triangle stands for two.
  void multiplyTrailing(Int first, bool updates) const {
    const Int side = tuning::kBandBlockSide;
    const Int order = n_ - first;
    const Int pieces = std::min(pieces_, ceilDiv(order, side));
    const auto multiplyBlock = [&](Int top, Int left, const Strided<T>& sum) {
      const Int bottom = std::min(n_, top + side);
      const Int right = std::min(n_, left + side);
      const Strided<T> block = a_.block(top, left, bottom - top, right - left);
      if (updates) update(top, bottom, left, right);
      if (top == left) {
        mirrorLower(block, true);
        for (Int i = 0; i < block.rows; ++i) block(i, i) = std::real(block(i, i));
      }
      gemm<T>('N', 'N', 1, columnRange(vAdjoint_, top, bottom), block, 1,
              columnRange(sum, left, right));
      if (top == left) return;
      gemm<T>('N', kAdjoint<T>, 1, columnRange(vAdjoint_, left, right), block, 1,
              columnRange(sum, top, bottom));
    };
    parallelRanges(pieces, 1, [&](Int piece, Int /*end*/) {
      setDiagonalMatrix(columnRange(sumOf(piece), first, n_), T{});
      // In runs of equal area, most blocks stay with one core from panel to panel.
      const Int whole = order * (order + side) / 2;
      Int area = 0;
      for (Int left = first; left < n_; left += side) {
        for (Int top = left; top < n_; top += side) {
          if (area * pieces / whole == piece) multiplyBlock(top, left, sumOf(piece));
          area += std::min(side, n_ - top) * std::min(side, n_ - left);
        }
      }
    });
    T* total = sumOf(0).column(first);
    for (Int piece = 1; piece < pieces; ++piece) {
      const T* part = sumOf(piece).column(first);
      for (Int i = 0; i < (n_ - first) * kBandwidth; ++i) total[i] += part[i];
    }
  }

  // W = X − V (Tᴴ Vᴴ X) / 2, where X = A V T.
  void prepareUpdate(Int first) const {
    const Int rows = n_ - first;
    const Strided<T> v = rowRange(v_, first, n_);
    const Strided<T> vAdjoint = columnRange(vAdjoint_, first, n_);
    const Strided<T> wAdjoint = wvAdjoint_.block(0, first, kBandwidth, rows);
    const Scratch<T> projected(kBandwidth, kBandwidth);
    const Scratch<T> weights(kBandwidth, kBandwidth);
    gemm<T>(kAdjoint<T>, 'N', 1, t_, columnRange(sumOf(0), first, n_), 0, wAdjoint);
    gemm<T>('N', 'N', 1, wAdjoint, v, 0, projected);
    gemm<T>('N', 'N', 1, projected, t_, 0, weights);
    gemm<T>('N', 'N', -0.5, weights, vAdjoint, 1, wAdjoint);
    copyBlock(vAdjoint, wvAdjoint_.block(kBandwidth, first, kBandwidth, rows));
    copyBlock(v, vw_.block(first, 0, rows, kBandwidth));
    copyAdjoint(wAdjoint, vw_.block(first, kBandwidth, rows, kBandwidth));
  }

  const Strided<T> a_;
  const Dense<T> band_;
  const Int n_ = a_.rows;
  const Int pieces_ = usableThreads();
  // The rows of V and W, and the columns of their adjoints, have the numbers of A's.
  const Scratch<T> v_{n_ + kBandwidth, kBandwidth};
  const Scratch<T> vAdjoint_{kBandwidth, n_};
  const Scratch<T> t_{kBandwidth, kBandwidth};
  const Scratch<T> vw_{n_, 2 * kBandwidth};
  const Scratch<T> wvAdjoint_{2 * kBandwidth, n_};
  const Scratch<T> sums_{kBandwidth, pieces_* n_};
};

}  // namespace

template <typename T>
void tridiagonalizeByBand(const TridiagonalizeByBandArgs<T>& args) {
  const Band<T> band(args.a.rows);
  BandReducer<T>(args.a, band.matrix()).run();
  chaseToTridiagonal(band, args.d, args.e);
}

}  // namespace householder::spectral
