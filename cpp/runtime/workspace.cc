#include "runtime/workspace.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <new>
#include <string>
#include <utility>

#include "base/failure.h"
#include "runtime/pages.h"

namespace householder {
namespace {

constexpr std::align_val_t kAlignment{64};
constexpr std::size_t kLargestKept = std::size_t{8} << 20U;

struct KeptBlock {
  void* data = nullptr;
  std::size_t bytes = 0;

  ~KeptBlock() { ::operator delete(data, kAlignment); }
};

thread_local std::array<KeptBlock, 4> keptBlocks;

}  // namespace

WorkspaceBlock::WorkspaceBlock(Int count, std::size_t elementBytes) {
  if (count > (Int{1} << 48)) throw Failure::limit("the workspace is too large");
  const std::size_t needed = std::max<Int>(count, 1) * elementBytes;
  KeptBlock* best = nullptr;
  for (KeptBlock& kept : keptBlocks) {
    if (kept.bytes >= needed && (best == nullptr || kept.bytes < best->bytes)) best = &kept;
  }
  if (best != nullptr) {
    std::swap(data_, best->data);
    std::swap(bytes_, best->bytes);
    return;
  }
  data_ = ::operator new(needed, kAlignment, std::nothrow);
  if (data_ == nullptr) {
    throw Failure::limit("cannot allocate " + std::to_string(needed) + " bytes of workspace");
  }
  bytes_ = needed;
  adviseHugePages(data_, bytes_);
}

WorkspaceBlock::~WorkspaceBlock() {
  KeptBlock& smallest =
      *std::min_element(keptBlocks.begin(), keptBlocks.end(),
                        [](const KeptBlock& a, const KeptBlock& b) { return a.bytes < b.bytes; });
  if (bytes_ <= kLargestKept && bytes_ > smallest.bytes) {
    std::swap(data_, smallest.data);
    std::swap(bytes_, smallest.bytes);
  }
  ::operator delete(data_, kAlignment);
}

LapackInt workspaceLength(double queried, Int least) {
  const double roundedUp = std::ceil(queried * (1 + 0x1p-22));
  const double length = std::max({1.0, roundedUp, static_cast<double>(least)});
  // A negative answer means that LAPACK's own arithmetic overflowed.
  if (!(queried >= 0) || length > static_cast<double>(kMaxLapackInt)) {
    throw Failure::limit("the workspace for this size exceeds LAPACK's 32-bit limit");
  }
  return static_cast<LapackInt>(length);
}

}  // namespace householder
