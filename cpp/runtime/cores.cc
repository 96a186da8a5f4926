#include "runtime/cores.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <condition_variable>
#include <mutex>

#include "runtime/backend.h"

namespace householder {
namespace {

using Kind = CoreClaim::Kind;

struct Cores {
  std::mutex mutex;
  std::condition_variable changed;
  std::array<std::atomic<int>, 3> claims{};
  std::atomic<int> threads{blasThreads()};
  std::atomic<int> largestPool{threads.load()};
  bool chosenByUser = false;
  int pauses = 0;

  Cores() { apply(); }

  std::atomic<int>& count(Kind kind) { return claims[static_cast<int>(kind)]; }

  void apply() {
    const int calls = count(Kind::Heavy) + count(Kind::Light);
    // With under two cores for each, calls do better alone than taking turns at the pool.
    const bool serial = count(Kind::Heavy) == 0 || count(Kind::Team) > 0 || 2 * calls > threads;
    setBlasThreads(serial ? 1 : threads.load());
  }
};

// Never destroyed: other threads may still be in a call while the process exits.
Cores& cores = *new Cores;

thread_local int ownClaims = 0;
thread_local int ownHeavyClaims = 0;

// Returns the count that BLAS accepted. Growing briefly turns its threads on, which a team's
// members must not see, so this waits for the calls in progress.
int growPool(int count) {
  requireRoomForBlasThreads(count - cores.largestPool);
  pauseClaims();
  {
    const std::lock_guard lock(cores.mutex);
    setBlasThreads(count);
    count = blasThreads();
    cores.largestPool = std::max(cores.largestPool.load(), count);
    cores.apply();
  }
  resumeClaims();
  return count;
}

}  // namespace

int threadCount() { return cores.threads; }

void setThreadCount(int count) {
  if (count > cores.largestPool) count = growPool(count);
  const std::lock_guard lock(cores.mutex);
  cores.threads = count;
  cores.chosenByUser = true;
  cores.apply();
}

void limitDefaultThreadCount(int most) {
  const std::lock_guard lock(cores.mutex);
  if (!cores.chosenByUser) cores.threads = std::min(cores.threads.load(), most);
  cores.apply();
}

CoreClaim::CoreClaim(Kind kind) : kind_(kind) {
  std::unique_lock lock(cores.mutex);
  // A pause waits for this thread's outer claim, so an inner one must go ahead.
  if (ownClaims == 0) cores.changed.wait(lock, [] { return cores.pauses == 0; });
  ++ownClaims;
  if (kind == Kind::Heavy) ++ownHeavyClaims;
  ++cores.count(kind);
  cores.apply();
}

CoreClaim::~CoreClaim() {
  const std::lock_guard lock(cores.mutex);
  --ownClaims;
  if (kind_ == Kind::Heavy) --ownHeavyClaims;
  --cores.count(kind_);
  cores.apply();
  if (cores.pauses > 0) cores.changed.notify_all();
}

bool othersAreBusy() {
  const int heavy = cores.count(Kind::Heavy);
  return heavy > 0 && heavy > ownHeavyClaims;
}

void pauseClaims() {
  std::unique_lock lock(cores.mutex);
  ++cores.pauses;
  cores.changed.wait(lock, [] {
    return std::all_of(cores.claims.begin(), cores.claims.end(),
                       [](const std::atomic<int>& count) { return count == 0; });
  });
}

void resumeClaims() {
  const std::lock_guard lock(cores.mutex);
  --cores.pauses;
  cores.changed.notify_all();
}

}  // namespace householder
