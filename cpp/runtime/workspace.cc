#include "runtime/workspace.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <new>
#include <string>
#include <utility>

#include "binding/failure.h"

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

#ifdef __GLIBC__
// glibc reuses blocks only up to the size of the largest that it has seen freed, at most 32 MiB.
// Freeing one at the start spares results the page faults of fresh memory, and changes no setting.
[[maybe_unused]] const bool kMallocPrimed = [] {
  void* volatile block = std::malloc((std::size_t{32} << 20U) - (std::size_t{128} << 10U));
  std::free(block);
  return true;
}();
#endif

}  // namespace

void adviseHugePages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kPage = 4096;
  if (bytes < (std::size_t{2} << 20U)) return;
  const std::size_t intoPage = reinterpret_cast<std::uintptr_t>(data) % kPage;
  madvise(static_cast<char*>(data) - intoPage, bytes + intoPage, MADV_HUGEPAGE);
#endif
}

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
