// The exponential of a small matrix in one call: Padé's approximant of degree 13, scaled by the
// 1-norm. It leaves to the general method whatever that treats with more care.
#include <array>
#include <cmath>

#include "factor/factors.h"
#include "factor/lu.h"
#include "generated/kernels/small_expm.h"
#include "kernels/load.h"

namespace householder::spectral {
namespace {

// The largest norm at which the approximant's backward error is below the unit roundoff.
constexpr double kRadius = 4.25;
constexpr int kMostHalvings = 8;

constexpr std::array<double, 14> kCoefficients = [] {
  std::array<double, 14> all{1};
  for (int k = 0; k < 13; ++k) all[k + 1] = all[k] * (13 - k) / ((26 - k) * (k + 1));
  return all;
}();

double halvingsFor(double norm) {
  return norm <= kRadius ? 0 : std::ceil(std::log2(norm / kRadius));
}

template <typename T>
bool isUpper(const Strided<T>& a) {
  for (Int j = 0; j < a.cols; ++j) {
    for (Int i = j + 1; i < a.rows; ++i) {
      if (a(i, j) != T{}) return false;
    }
  }
  return true;
}

template <typename T>
void multiply(const Strided<T>& a, const Strided<T>& b, const Strided<T>& c, double keep = 0) {
  gemm<T>('N', 'N', 1, a, b, keep, c);
}

// The polynomial in A² with every other coefficient from `first`, given A², A⁴ and A⁶.
template <typename T>
void evaluate(int first, const std::array<Strided<T>, 3>& powers, const Strided<T>& high,
              const Strided<T>& sum) {
  const auto c = [&](int k) { return static_cast<Lane<T>>(kCoefficients[first + 2 * k]); };
  const auto& [second, fourth, sixth] = powers;
  for (Int i = 0; i < sum.size(); ++i) {
    sum.data[i] = c(1) * second.data[i] + c(2) * fourth.data[i] + c(3) * sixth.data[i];
    high.data[i] = c(4) * second.data[i] + c(5) * fourth.data[i] + c(6) * sixth.data[i];
  }
  multiply(sixth, high, sum, 1);
  for (Int i = 0; i < sum.rows; ++i) sum(i, i) += c(0);
}

}  // namespace

template <typename T>
SmallExpmResult smallExpm(const SmallExpmArgs<T>& args) {
  const Int n = args.a.rows;
  const Scratch<T> work(n, 7 * n);
  const auto matrix = [&](Int k) -> Strided<T> { return columnRange(work, k * n, (k + 1) * n); };
  const Strided<T> a = matrix(0);
  const auto [norm, spread] = load<T>({args.a, args.aIsConjugated}, a, Part::All);
  const double halvings = halvingsFor(norm);
  // The spectral radius of |A| is at least its least column sum, and the general method scales by
  // that. Halving much more often would lose digits.
  const bool isPlain = halvings <= kMostHalvings && halvings <= halvingsFor(norm * spread) + 1;
  if (!isPlain || isUpper(a) || isUpper(a.transposed())) return {false};
  const auto scale = static_cast<Lane<T>>(std::exp2(-halvings));
  for (Int i = 0; i < a.size(); ++i) a.data[i] *= scale;

  const std::array powers{matrix(1), matrix(2), matrix(3)};
  multiply(a, a, powers[0]);
  multiply(powers[0], powers[0], powers[1]);
  multiply(powers[1], powers[0], powers[2]);
  const Strided<T> v = matrix(4);
  Strided<T> spare = matrix(5);
  Strided<T> u = matrix(6);
  evaluate(0, powers, u, v);
  evaluate(1, powers, u, spare);
  multiply(a, spare, u);

  // (V − U)⁻¹ (V + U), as I + 2 (V − U)⁻¹ U, which rounds less.
  for (Int i = 0; i < v.size(); ++i) v.data[i] -= u.data[i];
  factor::Factors<T> denominator{v, factor::FactorKind::Lu, std::vector<LapackInt>(n)};
  factor::luInPlace(v, denominator.pivots.data());
  denominator.solve(u, false);
  for (Int i = 0; i < u.size(); ++i) u.data[i] *= 2;
  for (Int i = 0; i < n; ++i) u(i, i) += 1;
  for (int left = static_cast<int>(halvings); left > 0; --left) {
    multiply(u, u, spare);
    std::swap(u, spare);
  }
  copyBlock(u, args.result);
  return {std::isfinite(factor::largestPartOf(u, false))};
}

}  // namespace householder::spectral
