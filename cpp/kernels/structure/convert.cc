// Converts between any two dtypes. lib/ops/structure/convert.ts does the same for small matrices.
#include <atomic>
#include <cmath>

#include "binding/registry.h"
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

// A matrix with its element type erased, so that only the innermost loop exists for each pair.
using Bytes = Strided<char>;
using ColumnConverter = Int (*)(const Bytes& from, const Bytes& to, Int j, bool conjugated);

template <typename From, typename To>
Int convertColumn(const Bytes& from, const Bytes& to, Int j, bool conjugated) {
  const auto* source = reinterpret_cast<const From*>(from.data) + j * from.colStride;
  auto* target = reinterpret_cast<To*>(to.data) + j * to.rows;
  const Int rows = to.rows;
  const Int stride = from.rowStride;
  Int refused = 0;
  for (Int i = 0; i < rows; ++i) {
    const From value = source[i * stride];
    refused += convertValue(conjugated ? conjugate(value) : value, target[i]) ? 0 : 1;
  }
  return refused;
}

Bytes readErased(Call& call, DType dtype, const char* name) {
  Bytes erased{};
  withType(dtype, [&](auto zero) {
    const auto a = call.strided<decltype(zero)>(name);
    erased = {reinterpret_cast<char*>(a.data), a.rows, a.cols, a.rowStride, a.colStride};
  });
  return erased;
}

// convert(fromDType, toDType, from, to, conjugate) returns how many elements it refused.
void convert(Call& call) {
  const DType fromType = call.dtype();
  const DType toType = call.dtype();
  const Bytes from = readErased(call, fromType, "from");
  const Bytes to = readErased(call, toType, "to");
  const bool conjugated = call.flag("conjugate");
  requireSameShape(from, to);
  if (to.rowStride != 1 || to.colStride != to.rows) throw Failure::argument("to must be packed");

  ColumnConverter converter = nullptr;
  withType(fromType, [&](auto source) {
    withType(toType,
             [&](auto target) { converter = convertColumn<decltype(source), decltype(target)>; });
  });
  call.run(to.size(), [=](Outputs& outputs) {
    if (to.size() == 0) return outputs.add(0);
    std::atomic<Int> refused{0};
    parallelRanges(to.cols, columnGrain(to.rows), [&](Int begin, Int end) {
      Int count = 0;
      for (Int j = begin; j < end; ++j) count += converter(from, to, j, conjugated);
      refused += count;
    });
    outputs.add(static_cast<double>(refused.load()));
  });
}

const Registration convertRoutine("convert", convert);

}  // namespace
}  // namespace householder
