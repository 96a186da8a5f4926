// The diagonal blocks and first superdiagonal of a function of a Schur form depend only on the same
// elements of the form. Their closed formulas are free of the errors that scaling brings.
#include "generated/kernels/write_band.h"
#include "kernels/functions/quasi_triangular.h"

namespace householder::functions {
namespace {

constexpr double kTwoPi = 6.283185307179586;

Complex128 expMinusOne(Complex128 z) {
  const double halfSine = std::sin(z.imag() / 2);
  return {std::expm1(z.real()) * std::cos(z.imag()) - 2 * halfSine * halfSine,
          std::exp(z.real()) * std::sin(z.imag())};
}

// The corner of exp [a t; 0 b], which is t (exp b − exp a) / (b − a).
Complex128 expCorner(Complex128 a, Complex128 b, Complex128 t) {
  if (a.real() < b.real()) std::swap(a, b);
  const Complex128 slope = a == b ? 1 : expMinusOne(b - a) / (b - a);
  // In two halves, since exp a may underflow where its product with t does not.
  const Complex128 half = std::exp(a / 2.0);
  return t * slope * half * half;
}

// The corner of log [a t; 0 b], which is t (log b − log a) / (b − a).
Complex128 logCorner(Complex128 a, Complex128 b, Complex128 t) {
  if (a == b) return t / a;
  const Complex128 difference = std::log(b) - std::log(a);
  const Complex128 mean = a / 2.0 + b / 2.0;
  const Complex128 radius = b / 2.0 - a / 2.0;
  if (std::abs(radius) > std::abs(mean) / 2) return t / radius * (difference / 2.0);
  // The logarithms cancel. 2 atanh z is their difference, but for whole turns.
  const Complex128 z = (b - a) / mean / 2.0;
  const Complex128 near = 2.0 * std::atanh(z);
  const double turns = std::round((difference.imag() - near.imag()) / kTwoPi);
  return t / mean * ((near + Complex128(0, kTwoPi * turns)) / (2.0 * z));
}

template <typename T, typename Function>
void writeBlocks(const Dense<T>& t, const Dense<T>& result, Function f) {
  for (Int i = 0; i < t.rows;) i += applyToBlock(t, i, result, f);
}

// Writes the superdiagonal wherever it lies between two 1×1 blocks.
template <typename T, typename Corner>
void writeCorners(const Dense<T>& t, const Dense<T>& result, Corner corner) {
  for (Int i = 0; i + 1 < t.rows; ++i) {
    if (startsPair(t, i - 1) || startsPair(t, i) || startsPair(t, i + 1)) continue;
    result(i, i + 1) = narrowed<T>(corner(t(i, i), t(i + 1, i + 1), t(i, i + 1)));
  }
}

}  // namespace

template <typename T>
void writeBand(const WriteBandArgs<T>& args) {
  const auto halvings = static_cast<int>(args.halvings);
  const auto halved = [=](Complex128 z) {
    return Complex128(std::ldexp(z.real(), -halvings), std::ldexp(z.imag(), -halvings));
  };
  switch (args.f) {
    case BandFunction::Exp:
      writeBlocks(args.t, args.result, [&](Complex128 z) { return std::exp(halved(z)); });
      return writeCorners(args.t, args.result, [&](Complex128 a, Complex128 b, Complex128 corner) {
        return expCorner(halved(a), halved(b), halved(corner));
      });
    case BandFunction::Log:
      writeBlocks(args.t, args.result, [](Complex128 z) { return std::log(z); });
      return writeCorners(args.t, args.result, logCorner);
    case BandFunction::RootMinusOne:
      return writeBlocks(args.t, args.result,
                         [&](Complex128 z) { return expMinusOne(halved(std::log(z))); });
  }
}

}  // namespace householder::functions
