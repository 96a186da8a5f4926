#include "binding/contents.h"

#include <cmath>
#include <cstring>
#include <limits>
#include <string>

namespace householder {
namespace {

// OpenBLAS's row swaps load a few pivots beyond the last.
constexpr Int kSparePivots = 4;

std::vector<LapackInt> paddedCopy(const Array<LapackInt>& pivots, Int count) {
  std::vector<LapackInt> copy(count + kSparePivots, 1);
  std::copy_n(pivots.data, count, copy.begin());
  return copy;
}

[[noreturn]] void rejectIndex(const char* name, Int most, Int position, const std::string& got) {
  throw Failure::argument(std::string(name) + " must hold indices from 1 to " +
                          std::to_string(most) + ", got " + got + " at position " +
                          std::to_string(position));
}

// Whether `headroom` more doublings leave each value finite. It works on the bits, because the
// compiler may not vectorize a floating-point reduction: too large an exponent carries into the
// sign.
template <typename Real>
bool allFinite(const Real* values, Int count, int headroom) {
  using Bits = std::conditional_t<sizeof(Real) == 4, std::uint32_t, std::uint64_t>;
  constexpr Bits kSign = Bits{1} << (8 * sizeof(Real) - 1);
  const Bits raise = static_cast<Bits>(headroom + 1) << (std::numeric_limits<Real>::digits - 1);
  Bits carries = 0;
  for (Int i = 0; i < count; ++i) {
    Bits bits = 0;
    std::memcpy(&bits, values + i, sizeof bits);
    carries |= (bits & ~kSign) + raise;
  }
  return (carries & kSign) == 0;
}

// The first row of a column that the part includes, and the row after its last.
std::pair<Int, Int> rowsOf(Part part, Int col) {
  const Int skipped = part.unitDiagonal ? 1 : 0;
  switch (part.shape) {
    case 'U':
      return {0, min(part.rows, col + 1 - skipped)};
    case 'L':
      return {min(part.rows, col + skipped), part.rows};
    case 'H':
      return {0, min(part.rows, col + 2)};
    default:
      return {0, part.rows};
  }
}

}  // namespace

std::vector<LapackInt> checkedPivots(const Array<LapackInt>& pivots, Int count, Int rows) {
  std::vector<LapackInt> copy = paddedCopy(pivots, count);
  for (Int i = 0; i < count; ++i) {
    if (copy[i] < 1 || copy[i] > rows) rejectIndex(pivots.name, rows, i, std::to_string(copy[i]));
  }
  return copy;
}

std::vector<LapackInt> checkedBlockPivots(const Array<LapackInt>& pivots, Int count) {
  std::vector<LapackInt> copy = paddedCopy(pivots, count);
  for (Int i = 0; i < count; ++i) {
    const Int pivot = copy[i];
    if (pivot == 0 || std::abs(pivot) > count) {
      rejectIndex(pivots.name, count, i, std::to_string(pivot));
    }
    if (pivot < 0 && copy[++i] != pivot) {
      throw Failure::argument(std::string(pivots.name) +
                              " must hold negative indices in equal pairs, got a lone " +
                              std::to_string(pivot) + " at position " + std::to_string(i - 1));
    }
  }
  return copy;
}

template <typename Real>
std::vector<Real> checkedBalancing(const Array<Real>& scale, char job, Int n, Int ilo, Int ihi) {
  std::vector<Real> copy(scale.data, scale.data + n);
  if (job != 'P' && job != 'B') return copy;
  for (Int i = 0; i < n; ++i) {
    const double row = copy[i];
    const bool isIndex = row >= 1 && row <= static_cast<double>(n) && row == std::floor(row);
    if (!isIndex && (i + 1 < ilo || i >= ihi)) rejectIndex(scale.name, n, i, std::to_string(row));
  }
  return copy;
}

std::vector<LapackInt> logicals(const Array<LapackInt>& flags, Int count) {
  std::vector<LapackInt> copy = paddedCopy(flags, count);
  for (LapackInt& flag : copy) flag = flag == 0 ? 0 : 1;
  return copy;
}

template <typename Real>
void requireFinite(const Region& region, Part part, bool withHeadroom) {
  constexpr Int kLaneBytes = sizeof(Real);
  const Int lanes = region.elementBytes / kLaneBytes;
  const int headroom = withHeadroom ? std::numeric_limits<Real>::digits : 0;
  const auto* const data = static_cast<const Real*>(dataOf(region));
  for (Int col = 0; col < region.count; ++col) {
    const Real* column = data + col * region.pitch / kLaneBytes;
    const auto [first, end] = rowsOf(part, col);
    if (allFinite(column + first * lanes, (end - first) * lanes, headroom)) continue;
    Int row = first;
    while (row + 1 < end && allFinite(column + row * lanes, lanes, headroom)) ++row;
    throw Failure::argument(std::string(region.name) + " must be finite" +
                            (withHeadroom ? " and far from overflow" : "") +
                            ", but is not in row " + std::to_string(row) + ", column " +
                            std::to_string(col));
  }
}

template std::vector<float> checkedBalancing(const Array<float>&, char, Int, Int, Int);
template std::vector<double> checkedBalancing(const Array<double>&, char, Int, Int, Int);
template void requireFinite<float>(const Region&, Part, bool);
template void requireFinite<double>(const Region&, Part, bool);

}  // namespace householder
