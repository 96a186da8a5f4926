#include "binding/private_copy.h"

#include <cstddef>
#include <cstring>

namespace householder {
namespace {

void copyRuns(const Region& from, const Region& to) {
  const auto* source = static_cast<const std::byte*>(dataOf(from));
  auto* target = static_cast<std::byte*>(dataOf(to));
  for (Int run = 0; run < from.count; ++run) {
    std::memcpy(target + run * to.pitch, source + run * from.pitch, from.runBytes);
  }
}

}  // namespace

PrivateCopy::PrivateCopy(const Region& original, bool wanted, Int overrun)
    : original_(original), copy_(original), data_(dataOf(original)) {
  if (!wanted && overrun <= 0) return;
  const Int spareBytes = max(0, overrun) * original.elementBytes;
  auto* start =
      static_cast<std::byte*>(block_.emplace(original.spanBytes() + spareBytes, 1).data());
  std::memset(start + original.spanBytes(), 0, spareBytes);
  data_ = start;
  copy_.start = reinterpret_cast<std::uintptr_t>(start);
  copyRuns(original_, copy_);
}

PrivateCopy::~PrivateCopy() = default;

void PrivateCopy::writeBack() const {
  if (original_.written && copy_.start != original_.start) copyRuns(copy_, original_);
}

}  // namespace householder
