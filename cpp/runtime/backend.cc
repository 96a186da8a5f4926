#include "runtime/backend.h"

#include <algorithm>
#include <mutex>
#include <sstream>
#include <thread>
#include <vector>

#include "base/failure.h"

#ifdef HOUSEHOLDER_OPENBLAS
extern "C" {
char* openblas_get_config();
char* openblas_get_corename();
int openblas_get_num_threads();
void openblas_set_num_threads(int count);
}
#endif

#if defined(HOUSEHOLDER_OPENBLAS) && defined(__linux__)
#define HOUSEHOLDER_RESERVES_BUFFERS
#include <sys/mman.h>
#include <sys/resource.h>
extern "C" {
__attribute__((weak)) void* blas_memory_alloc(int position);
__attribute__((weak)) void blas_memory_free(void* buffer);
}
#endif

#ifdef HOUSEHOLDER_STATIC_OPENBLAS
extern "C" void gotoblas_init();

// Linked statically, OpenBLAS would read its variables and pick its kernels only after our own
// static initializers, which need both.
__attribute__((constructor(101))) static void startOpenBlasFirst() { gotoblas_init(); }
#endif

namespace householder {

#ifdef HOUSEHOLDER_OPENBLAS

BackendInfo backendInfo() {
  static std::mutex mutex;  // openblas_get_config writes to a static buffer.
  const std::lock_guard lock(mutex);
  BackendInfo info{"", "", openblas_get_corename()};
  std::istringstream(openblas_get_config()) >> info.library >> info.version;
  return info;
}

int blasThreads() { return openblas_get_num_threads(); }
void setBlasThreads(int count) { openblas_set_num_threads(count); }

#else

namespace {
int ownThreads = std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

BackendInfo backendInfo() { return {"BLAS", "unknown", "unknown"}; }
int blasThreads() { return ownThreads; }
void setBlasThreads(int count) { ownThreads = count; }

#endif

#ifdef HOUSEHOLDER_RESERVES_BUFFERS

namespace {

bool isCapped(decltype(RLIMIT_AS) resource) {
  rlimit limit{};
  return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

const bool kIsMemoryCapped = isCapped(RLIMIT_AS) || isCapped(RLIMIT_DATA);

bool hasRoomForBuffers(int count) {
  // The buffer is 128 MiB on x86-64 and less elsewhere; a new thread needs a stack too.
  const std::size_t bytes = count * (std::size_t{144} << 20U);
  void* probe = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return probe != MAP_FAILED && munmap(probe, bytes) == 0;
}

Failure noRoom() {
  return Failure::limit("the memory limit leaves no room for OpenBLAS's buffers");
}

std::mutex reservationMutex;
int reservedBuffers = 0;
int mappedBuffers = 0;

// Makes OpenBLAS map `count` buffers, which it then keeps in a table for any thread to use.
void mapBuffers(int count) {
  std::vector<void*> held(count);
  int mapped = 0;
  while (mapped < count && hasRoomForBuffers(1)) held[mapped++] = blas_memory_alloc(0);
  for (int i = 0; i < mapped; ++i) blas_memory_free(held[i]);
  if (mapped < count) throw noRoom();
}

// The buffers that one living thread may need at a time.
struct Reservation {
  int count = 0;

  void grow(int wanted) {
    const std::lock_guard lock(reservationMutex);
    constexpr int kMostBuffers = 48;
    const int total = std::min(reservedBuffers + wanted - count, kMostBuffers);
    if (total > mappedBuffers && blas_memory_alloc != nullptr) {
      mapBuffers(total);
      mappedBuffers = total;
    }
    reservedBuffers += wanted - count;
    count = wanted;
  }

  ~Reservation() {
    const std::lock_guard lock(reservationMutex);
    reservedBuffers -= count;
  }
};

}  // namespace

void reserveBlasBuffers(int teamSize) {
  if (!kIsMemoryCapped) return;
  thread_local Reservation reservation;
  if (teamSize > reservation.count) reservation.grow(teamSize);
}

void requireRoomForBlasThreads(int count) {
  if (count > 0 && kIsMemoryCapped && !hasRoomForBuffers(count)) throw noRoom();
}

#else

void reserveBlasBuffers(int /*teamSize*/) {}
void requireRoomForBlasThreads(int /*count*/) {}

#endif

bool hasAvx2() {
#if defined(__x86_64__) && defined(__GNUC__)
  __builtin_cpu_init();  // Static initializers call this too.
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
  return false;
#endif
}

}  // namespace householder
