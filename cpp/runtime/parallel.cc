#include "runtime/parallel.h"

#include <algorithm>
#include <array>
#include <atomic>

#include "runtime/cores.h"
#include "runtime/pool.h"

namespace householder {
namespace {

// Consecutive pieces. One thread takes them from the front, and any other from the back.
struct alignas(64) Run {
  std::atomic<Int> unclaimed;
  Int front;
  std::atomic<Int> back;

  bool claim() { return unclaimed > 0 && unclaimed-- > 0; }
};

void runInOrder(Int count, FunctionRef<Int> body) {
  for (Int i = 0; i < count; ++i) {
    stopIfUnwanted();
    body(i);
  }
}

}  // namespace

int usableThreads() { return sharingThreads(); }

void parallelFor(Int count, FunctionRef<Int> body) {
  if (count <= 1 || usableThreads() == 1) return runInOrder(count, body);
  std::atomic<Int> next{0};
  shareWork(count, [&](int /*rank*/) {
    const Int i = next++;
    if (i >= count) return Turn::Done;
    body(i);
    return Turn::Worked;
  });
}

void parallelRanges(Int count, Int grain, FunctionRef<Int, Int> body) {
  const Int pieces = ceilDiv(count, grain);
  const auto runPiece = [&](Int i) { body(i * grain, std::min(count, (i + 1) * grain)); };
  const Int size = pieces <= 1 ? 1 : std::min<Int>(pieces, usableThreads());
  if (size == 1) return runInOrder(pieces, runPiece);

  // Runs also keep the threads from faulting on the same huge page.
  std::array<Run, kMostThreads> runs;
  for (Int rank = 0; rank < size; ++rank) {
    const Int front = pieces * rank / size;
    const Int back = pieces * (rank + 1) / size;
    runs[rank].front = front;
    runs[rank].back.store(back, std::memory_order_relaxed);
    runs[rank].unclaimed.store(back - front, std::memory_order_relaxed);
  }
  shareWork(size, [&](int rank) {
    for (Int step = 0; step < size; ++step) {
      Run& run = runs[(rank + step) % size];
      if (!run.claim()) continue;
      runPiece(step == 0 ? run.front++ : --run.back);
      return Turn::Worked;
    }
    return Turn::Done;
  });
}

}  // namespace householder
