// The eigenvalues of a symmetric tridiagonal matrix by sterf's method: QL iteration on the squares
// of the off-diagonal, after Pal, Walker and Kahan. Each of sterf's rotations waits for two
// divisions in turn, which here run side by side.
#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "generated/kernels/iterate_tridiagonal.h"

namespace householder::factor {
namespace {

// For a matrix of norm about 1, a square below this counts as 0, which keeps quotients in range.
constexpr double kLeastSquare = 1e-100;

// One QL step on rows `top` to `bottom`, with the shift that the first two of them give.
void step(double* d, double* squares, Int top, Int bottom) {
  const double half = (d[top + 1] - d[top]) / 2;
  const double root = std::copysign(std::sqrt(half * half + squares[top]), half);
  const double shift = d[top] - squares[top] / (half + root);
  // The first two are the squares of a rotation's cosine and sine.
  double cosine = 1;
  double sine = 0;
  double gamma = d[bottom] - shift;
  double pivot = gamma * gamma;
  for (Int i = bottom - 1; i >= top; --i) {
    const double square = squares[i];
    const double sum = pivot + square;
    squares[i + 1] = sine * sum;
    const double lastCosine = cosine;
    const double lastGamma = gamma;
    cosine = pivot / sum;
    sine = square / sum;
    gamma = cosine * (d[i] - shift) - sine * lastGamma;
    d[i + 1] = lastGamma + (d[i] - gamma);
    pivot =
        pivot > kLeastSquare * kLeastSquare ? gamma * gamma * (sum / pivot) : lastCosine * square;
  }
  squares[top] = sine * pivot;
  d[top] = shift + gamma;
}

bool iterate(double* d, double* squares, Int n) {
  constexpr double kRoundoff = std::numeric_limits<double>::epsilon() / 2;
  const auto bottomOf = [&](Int i, Int last) {
    while (i < last &&
           squares[i] > kRoundoff * kRoundoff * std::abs(d[i] * d[i + 1]) + kLeastSquare) {
      ++i;
    }
    squares[i] = 0;
    return i;
  };
  Int stepsLeft = 30 * n;
  for (Int top = 0; top < n; ++top) {
    const Int last = bottomOf(top, n - 1);
    // A graded block keeps its small eigenvalues if they are at the end that converges first.
    if (std::abs(d[last]) < std::abs(d[top])) {
      std::reverse(d + top, d + last + 1);
      std::reverse(squares + top, squares + last);
    }
    while (top < last) {
      const Int bottom = bottomOf(top, last);
      if (bottom == top) {
        ++top;
      } else {
        if (stepsLeft-- == 0) return false;
        step(d, squares, top, bottom);
      }
    }
  }
  return true;
}

}  // namespace

template <typename T>
IterateTridiagonalResult iterateTridiagonal(const IterateTridiagonalArgs<T>& args) {
  const Int n = args.d.rows;
  std::vector<double> d(args.d.data, args.d.data + n);
  std::vector<double> squares(n);
  for (Int i = 0; i + 1 < n; ++i) squares[i] = double{args.e[i]} * args.e[i];
  const auto isFinite = [](double value) { return std::isfinite(value); };
  if (!iterate(d.data(), squares.data(), n) || !std::all_of(d.begin(), d.end(), isFinite))
    return {1};
  std::sort(d.begin(), d.end());
  for (Int i = 0; i < n; ++i) args.d(i, 0) = static_cast<T>(d[i]);
  return {0};
}

}  // namespace householder::factor
