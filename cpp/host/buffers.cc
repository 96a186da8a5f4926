#include "host/buffers.h"

#include <algorithm>
#include <condition_variable>
#include <cstdlib>
#include <limits>
#include <mutex>
#include <string>
#include <vector>

#include "base/failure.h"
#include "host/backend.h"
#include "host/measures.h"
#include "runtime/cores.h"

#if defined(HOUSEHOLDER_OPENBLAS) && defined(__linux__)
#define HOUSEHOLDER_MAPS_BUFFERS
#include <sys/mman.h>
#include <sys/resource.h>
extern "C" {
[[gnu::weak]] void* blas_memory_alloc(int position);
[[gnu::weak]] void blas_memory_free(void* buffer);
}
#endif

namespace householder {
namespace {

struct Table {
  std::mutex mutex;
  std::condition_variable seatReturned;
  int mostHelpers = kMostThreads;
  // Seats that threads keep for life, which makes a call free of locks; and seats lent for a call.
  int seatsToKeep = std::numeric_limits<int>::max();
  int seatsToLend = 0;
  // The living threads that may call BLAS, and the buffers known to be mapped.
  int users = 0;
  int mapped = 0;
  int size = 0;
};

// Never destroyed: other threads may still be in a call while the process exits.
Table& table = *new Table;

#ifdef HOUSEHOLDER_MAPS_BUFFERS

bool isCapped(decltype(RLIMIT_AS) resource) {
  rlimit limit{};
  return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

const bool kIsMemoryCapped = isCapped(RLIMIT_AS) || isCapped(RLIMIT_DATA);

bool hasRoomForBuffer() {
  // The buffer is 128 MiB on x86-64 and less elsewhere; a new thread needs a stack too.
  constexpr std::size_t kBytes = std::size_t{144} << 20U;
  void* probe = mmap(nullptr, kBytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return probe != MAP_FAILED && munmap(probe, kBytes) == 0;
}

// Under a cap, makes OpenBLAS map `count` buffers now, which it then keeps for any thread to use.
void mapBuffers(int count) {
  // These come on top of those that calls in progress hold.
  count = std::min(count, table.size * 3 / 8);
  if (!kIsMemoryCapped || blas_memory_alloc == nullptr || count <= table.mapped) return;
  std::vector<void*> held;
  held.reserve(count);
  while (static_cast<int>(held.size()) < count && hasRoomForBuffer()) {
    held.push_back(blas_memory_alloc(0));
  }
  for (void* buffer : held) blas_memory_free(buffer);
  if (static_cast<int>(held.size()) < count) {
    throw Failure::limit("the memory limit leaves no room for OpenBLAS's buffers");
  }
  table.mapped = count;
}

#else

void mapBuffers(int /*count*/) {}

#endif

void addUser() {
  mapBuffers(table.users + 1);
  ++table.users;
}

// A calling thread's place in the table.
struct Caller {
  bool isUser = false;
  bool keepsSeat = false;

  ~Caller() {
    const std::lock_guard lock(table.mutex);
    if (isUser) --table.users;
    if (keepsSeat) ++table.seatsToKeep;
  }
};

thread_local Caller caller;

}  // namespace

void divideBufferTable() {
  const std::string config = openBlasConfig();
  const std::size_t at = config.find("MAX_THREADS=");
  const auto builtThreads = static_cast<int>(
      at == std::string::npos ? 1 : std::strtol(&config[config.find('=', at) + 1], nullptr, 10));
  table.size = std::max(50, 2 * builtThreads);
  // Each thread of OpenBLAS's own pool holds an entry. Two are spare, for calls without elements.
  const int entries = table.size - (isInEffect(Measure::NoPool) ? 0 : builtThreads) - 2;
  table.mostHelpers = std::min(kMostThreads - 1, entries / 2);
  table.seatsToLend = (entries - table.mostHelpers) / 2;
  table.seatsToKeep = entries - table.mostHelpers - table.seatsToLend;
}

BufferSeat::BufferSeat() {
  Caller& self = caller;
  if (self.keepsSeat) return;
  std::unique_lock lock(table.mutex);
  if (!self.isUser) addUser();
  self.isUser = true;
  if (table.seatsToKeep > 0) {
    --table.seatsToKeep;
    self.keepsSeat = true;
    return;
  }
  table.seatReturned.wait(lock, [] { return table.seatsToLend > 0; });
  --table.seatsToLend;
  isBorrowed_ = true;
}

BufferSeat::~BufferSeat() {
  if (!isBorrowed_) return;
  const std::lock_guard lock(table.mutex);
  ++table.seatsToLend;
  table.seatReturned.notify_one();
}

void reserveHelperBuffer(int number) {
  const std::lock_guard lock(table.mutex);
  if (number > table.mostHelpers) throw Failure::limit("OpenBLAS has no buffer for another thread");
  // No more helpers than this ever run at once.
  if (number < runnableThreads()) addUser();
}

}  // namespace householder
