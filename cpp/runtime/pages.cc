#include "runtime/pages.h"

#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <initializer_list>

#ifdef __linux__
#include <sys/mman.h>
#endif
#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace householder {

void adviseHugePages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kPage = 4096;
  if (bytes < (std::size_t{2} << 20U)) return;
  const std::size_t intoPage = reinterpret_cast<std::uintptr_t>(data) % kPage;
  madvise(static_cast<char*>(data) - intoPage, bytes + intoPage, MADV_HUGEPAGE);
#endif
}

#ifdef __GLIBC__

namespace {

constexpr int kMebibyte = 1 << 20;

// Left alone, glibc moves to these thresholds by itself once it has seen a large block freed.
constexpr int kMmapThreshold = 32 * kMebibyte;
constexpr int kTrimThreshold = 2 * kMmapThreshold;
constexpr int kRaisedTrimThreshold = 512 * kMebibyte;

bool isTunedByUser() {
  const char* tunables = std::getenv("GLIBC_TUNABLES");
  if (tunables != nullptr && std::strstr(tunables, "glibc.malloc") != nullptr) return true;
  for (const char* name : {"MALLOC_TRIM_THRESHOLD_", "MALLOC_MMAP_THRESHOLD_", "MALLOC_TOP_PAD_",
                           "MALLOC_MMAP_MAX_"}) {
    if (std::getenv(name) != nullptr) return true;
  }
  return false;
}

const bool kMayTune = !isTunedByUser();

// Freeing one large block starts that move, for results below the size of a huge page too.
[[maybe_unused]] const bool kPrimed = [] {
  void* volatile block = std::malloc(kMmapThreshold - kMebibyte / 8);
  std::free(block);
  return true;
}();

}  // namespace

void keepFreedPages(bool keep) {
  if (!kMayTune) return;
  mallopt(M_MMAP_THRESHOLD, kMmapThreshold);
  mallopt(M_TRIM_THRESHOLD, keep ? kRaisedTrimThreshold : kTrimThreshold);
}

#else

void keepFreedPages(bool /*keep*/) {}

#endif

}  // namespace householder
