#include "spectral/divide/secular.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "spectral/divide/secular.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace householder::spectral::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::ScalableTag<double>;
using Vector = hn::Vec<Tag>;
constexpr Int kLanes = hn::MaxLanes(Tag());
static_assert(kLanes <= kSlack);

HWY_INLINE double total(Vector lanes) { return hn::GetLane(hn::SumOfLanes(Tag(), lanes)); }

// p[i] − root, for the poles from i.
HWY_INLINE Vector distances(const Poles& poles, Int i, const Root& root) {
  const Tag d;
  return hn::MulSub(hn::LoadU(d, poles.value + i) - hn::Set(d, root.value),
                    hn::LoadU(d, poles.partner + i) + hn::Set(d, root.partner),
                    hn::Set(d, root.offset));
}

// Some terms of the secular function, and their derivative.
struct Terms {
  double sum;
  double slope;
};

HWY_INLINE Terms sumTerms(const Poles& poles, const double* squares, Int begin, Int end,
                          const Root& at) {
  if (begin >= end) return {0, 0};
  const Tag d;
  Vector sum = hn::Zero(d);
  Vector slope = hn::Zero(d);
  const auto add = [&](Int i, Vector inverse) HWY_ATTR {
    const Vector term = hn::LoadU(d, squares + i) * inverse;
    sum = sum + term;
    slope = hn::MulAdd(term, inverse, slope);
  };
  const Vector one = hn::Set(d, 1);
  Int i = begin;
  for (; i + kLanes < end; i += kLanes) add(i, one / distances(poles, i, at));
  add(i, hn::IfThenElseZero(hn::FirstN(d, end - i), one / distances(poles, i, at)));
  return {total(sum), total(slope)};
}

// The root of constant − nearWeight / x + otherWeight / (gap − x) that lies between 0 and `gap`,
// or, if `isOutside`, on the other side of 0.
HWY_INLINE double modelRoot(double constant, double nearWeight, double otherWeight, double gap,
                            bool isOutside) {
  const double linear = constant * gap + nearWeight + otherWeight;
  const double difference = constant * gap - nearWeight + otherWeight;
  const double radical = std::sqrt(difference * difference + 4 * nearWeight * otherWeight);
  const double far = linear + std::copysign(radical, linear);
  return std::signbit(linear) == isOutside ? 2 * nearWeight * gap / far : far / (2 * constant);
}

// Each step fits two poles and a constant to the function's value and slope, in one of the two
// ways of Li's "Solving secular equations stably and efficiently", and stays within a bracket.
bool findRoot(const Poles& poles, const double* squares, Int j, Root& root) {
  constexpr double kRoundoff = std::numeric_limits<double>::epsilon() / 2;
  constexpr int kFittedSteps = 40;
  constexpr int kMostSteps = 400;
  root = {poles.value[j], poles.partner[j], squares[0]};
  if (poles.count == 1) return true;

  const bool isLast = j + 1 == poles.count;
  Int near = j;
  Int other = isLast ? j - 1 : j + 1;
  double gap = (poles.value[other] - root.value) * (poles.partner[other] + root.partner);
  double low = 0;
  double high = isLast ? 0 : gap;
  for (Int i = 0; isLast && i < poles.count; ++i) high += 2 * squares[i];
  double& x = root.offset;
  x = high / 2;

  bool keepsNearWeight = false;
  double previous = 0;
  for (int step = 0; step < kMostSteps; ++step) {
    const Terms below = sumTerms(poles, squares, 0, std::min(near, other), root);
    const Terms above = sumTerms(poles, squares, std::max(near, other) + 1, poles.count, root);
    const double rest = 1 + below.sum + above.sum;
    const double nearTerm = -squares[near] / x;
    const double otherTerm = squares[other] / (gap - x);
    const double value = rest + nearTerm + otherTerm;
    const double size = 1 + above.sum - below.sum + std::abs(nearTerm) + std::abs(otherTerm);
    if (std::abs(value) <= 8 * kRoundoff * size) return true;
    (value < 0 ? low : high) = x;
    if (high - low <= 4 * kRoundoff * std::abs(x)) return true;

    if (step == 0 && value < 0 && !isLast) {
      // The root is in the upper half, so it is measured from the upper pole.
      std::swap(near, other);
      gap = -gap;
      root = {poles.value[near], poles.partner[near], -x};
      low = x;
      high = 0;
    }
    if (value * previous > 0 && std::abs(value) > std::abs(previous) / 10) {
      keepsNearWeight = !keepsNearWeight;
    }
    previous = value;

    const double behind = near < other ? below.slope : above.slope;
    const double nearSlope = keepsNearWeight ? 0 : behind;
    const double otherSlope =
        (near < other ? above.slope : below.slope) + (keepsNearWeight ? behind : 0);
    const double toOther = gap - x;
    const double fitted =
        modelRoot(rest + x * nearSlope - toOther * otherSlope, squares[near] + x * x * nearSlope,
                  squares[other] + toOther * toOther * otherSlope, gap, isLast);
    if (step < kFittedSteps && fitted > low && fitted < high) {
      x = fitted;
    } else {
      x = low * high > 0 ? std::copysign(std::sqrt(low * high), low) : (low + high) / 2;
    }
  }
  return false;
}

void fitWeights(const Poles& poles, const Root* roots, Int begin, Int end, double* magnitudes) {
  const Tag d;
  for (Int i = begin; i < end; i += kLanes) {
    Vector product = hn::Set(d, 1);
    for (Int j = 0; j < poles.count; ++j) {
      const Vector toPole = distances(poles, i, {poles.value[j], poles.partner[j], 0});
      const Vector divisor = hn::IfThenElse(toPole == hn::Zero(d), hn::Set(d, 1), toPole);
      product = product * (distances(poles, i, roots[j]) / divisor);
    }
    const Vector fitted = hn::Sqrt(hn::Abs(product));
    hn::StoreU(hn::IfThenElseZero(hn::FirstN(d, end - i), fitted), d, magnitudes + i);
  }
}

void secularVector(const Poles& poles, const double* numerators, const Root& root, Int minusOne,
                   double* out) {
  const Tag d;
  Vector squares = hn::Zero(d);
  for (Int i = 0; i < poles.count; i += kLanes) {
    const Vector quotient = hn::LoadU(d, numerators + i) / distances(poles, i, root);
    const Vector entries = hn::IfThenElseZero(hn::FirstN(d, poles.count - i), quotient);
    squares = hn::MulAdd(entries, entries, squares);
    hn::StoreU(entries, d, out + i);
  }
  const double scale = 1 / std::sqrt(total(squares) + (minusOne < 0 ? 0 : 1));
  for (Int i = 0; i < poles.count; i += kLanes) {
    hn::StoreU(hn::LoadU(d, out + i) * hn::Set(d, scale), d, out + i);
  }
  if (minusOne >= 0) out[minusOne] = -scale;
}

}  // namespace householder::spectral::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace householder::spectral {

HWY_EXPORT(findRoot);
HWY_EXPORT(fitWeights);
HWY_EXPORT(secularVector);

bool findRoot(const Poles& poles, const double* squares, Int j, Root& root) {
  return HWY_DYNAMIC_DISPATCH(findRoot)(poles, squares, j, root);
}

void fitWeights(const Poles& poles, const Root* roots, Int begin, Int end, double* magnitudes) {
  HWY_DYNAMIC_DISPATCH(fitWeights)(poles, roots, begin, end, magnitudes);
}

void secularVector(const Poles& poles, const double* numerators, const Root& root, Int minusOne,
                   double* out) {
  HWY_DYNAMIC_DISPATCH(secularVector)(poles, numerators, root, minusOne, out);
}

}  // namespace householder::spectral
#endif
