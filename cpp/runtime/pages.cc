#include "runtime/pages.h"

#include <cstdint>

#ifdef __linux__
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace householder {

#ifdef __linux__

namespace {

constexpr std::size_t kHugePageBytes = std::size_t{2} << 20U;

std::size_t pageBytes() { return static_cast<std::size_t>(sysconf(_SC_PAGESIZE)); }

std::size_t offsetInPage(const void* data) {
  return reinterpret_cast<std::uintptr_t>(data) % pageBytes();
}

}  // namespace

void adviseHugePages(void* data, std::size_t bytes) {
  if (bytes < kHugePageBytes) return;
  const std::size_t before = offsetInPage(data);
  madvise(static_cast<char*>(data) - before, bytes + before, MADV_HUGEPAGE);
}

void discardPages(void* data, std::size_t bytes) {
  if (bytes < 2 * pageBytes()) return;
  // The pages at both ends may hold the allocator's own records.
  char* first = static_cast<char*>(data) + pageBytes() - offsetInPage(data);
  char* end = static_cast<char*>(data) + bytes;
  madvise(first, static_cast<std::size_t>(end - offsetInPage(end) - first), MADV_DONTNEED);
}

#else

void adviseHugePages(void* /*data*/, std::size_t /*bytes*/) {}
void discardPages(void* /*data*/, std::size_t /*bytes*/) {}

#endif

}  // namespace householder
