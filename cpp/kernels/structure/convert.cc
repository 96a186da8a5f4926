// Converts between any two dtypes. lib/ops/structure/convert.ts does the same for small matrices.
#include <atomic>
#include <cmath>

#include "generated/kernels/convert_matrix.h"
#include "kernels/copy.h"

namespace householder {
namespace {

constexpr double kTwoTo64 = 0x1p64;

template <typename T>
constexpr bool kIsWidest = std::is_same_v<T, Int128>;

Int128 negated(Int128 value) {
  const std::uint64_t high = ~static_cast<std::uint64_t>(value.high) + (value.low == 0 ? 1 : 0);
  return {~value.low + 1, static_cast<std::int64_t>(high)};
}

// Rounds once: the bits that are shifted out survive in the lowest of at least 57.
template <typename Real>
Real toReal(Int128 value) {
  const Int128 magnitude = value.high < 0 ? negated(value) : value;
  std::uint64_t low = magnitude.low;
  Real scale = value.high < 0 ? -1 : 1;
  for (auto high = static_cast<std::uint64_t>(magnitude.high); high != 0; high >>= 8) {
    low = (high << 56) | (low >> 8) | ((low & 0xff) != 0 ? 1 : 0);
    scale *= 0x100;
  }
  return static_cast<Real>(low) * scale;
}

// `whole` is an integer in the range of Int128.
Int128 toInt128(double whole) {
  const double high = std::floor(std::abs(whole) / kTwoTo64);
  const Int128 magnitude{static_cast<std::uint64_t>(std::abs(whole) - high * kTwoTo64),
                         static_cast<std::int64_t>(static_cast<std::uint64_t>(high))};
  return whole < 0 ? negated(magnitude) : magnitude;
}

template <typename To>
bool truncate(double value, To& result) {
  constexpr double kLimit =
      kIsWidest<To> ? 0x1p127 : static_cast<double>(std::uint64_t{1} << (8 * sizeof(To) - 1) % 64);
  // For the wide types -kLimit - 1 rounds to -kLimit.
  const bool fits = (value > -kLimit - 1 || value == -kLimit) && value < kLimit;
  if constexpr (kIsWidest<To>) {
    result = toInt128(fits ? std::trunc(value) : 0);
  } else {
    result = static_cast<To>(fits ? value : 0);
  }
  return fits;
}

// False for a non-zero imaginary part that would be lost, and for a float that no integer holds.
template <typename From, typename To>
bool convertValue(From value, To& result) {
  if constexpr (std::is_same_v<From, To>) {
    result = value;
  } else if constexpr (kIsComplex<From> && kIsComplex<To>) {
    result = To(value);
  } else if constexpr (kIsComplex<From>) {
    return convertValue(value.real(), result) && value.imag() == 0;
  } else if constexpr (kIsComplex<To>) {
    Lane<To> real{};
    convertValue(value, real);
    result = real;
  } else if constexpr (kIsWidest<From> && std::is_floating_point_v<To>) {
    result = toReal<To>(value);
  } else if constexpr (kIsWidest<From>) {
    result = static_cast<To>(value.low);
  } else if constexpr (std::is_floating_point_v<From> && !std::is_floating_point_v<To>) {
    return truncate(value, result);
  } else if constexpr (kIsWidest<To>) {
    result = {static_cast<std::uint64_t>(value), value < 0 ? -1 : 0};
  } else {
    result = static_cast<To>(value);  // NOLINT(bugprone-signed-char-misuse): int8 is a number.
  }
  return true;
}

// Returns how many elements of column j it refused.
template <typename From, typename To>
Int convertColumn(const AnyMatrix& from, Int j, To* target, bool conjugates) {
  const From* source = static_cast<const From*>(from.data) + j * from.colStride;
  const Int rows = from.rows;
  const Int stride = from.rowStride;
  Int refused = 0;
  for (Int i = 0; i < rows; ++i) {
    const From value = source[i * stride];
    refused += convertValue(conjugates ? conjugate(value) : value, target[i]) ? 0 : 1;
  }
  return refused;
}

}  // namespace

template <typename T>
ConvertMatrixResult convertMatrix(const ConvertMatrixArgs<T>& args) {
  const Strided<T>& to = args.to;
  if (to.size() == 0) return {0};
  // Only this innermost loop exists for each pair of dtypes.
  Int (*convert)(const AnyMatrix&, Int, T*, bool) = nullptr;
  withType(args.from.dtype, [&](auto zero) { convert = convertColumn<decltype(zero), T>; });
  std::atomic<Int> refused{0};
  parallelRanges(to.cols, columnGrain(to.rows), [&](Int begin, Int end) {
    Int count = 0;
    for (Int j = begin; j < end; ++j) count += convert(args.from, j, to.column(j), args.conjugates);
    refused += count;
  });
  return {static_cast<double>(refused.load())};
}

}  // namespace householder
