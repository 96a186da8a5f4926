#include "runtime/parallel.h"

#include <algorithm>
#include <array>
#include <atomic>

#include "runtime/cores.h"
#include "runtime/pool.h"
#include "tuning/threads.h"

namespace householder {
namespace {

// Consecutive pieces, which all threads take in order: going backwards defeats the prefetcher.
struct alignas(64) Run {
  std::atomic<Int> next;
  Int end;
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
    runs[rank].next.store(pieces * rank / size, std::memory_order_relaxed);
    runs[rank].end = pieces * (rank + 1) / size;
  }
  const Int piecesPerTurn = ceilDiv(pieces, size * tuning::kTurnsPerThread);
  shareWork(size, [&](int rank) {
    for (Int step = 0; step < size; ++step) {
      Run& run = runs[(rank + step) % size];
      const Int first = run.next < run.end ? run.next.fetch_add(piecesPerTurn) : run.end;
      if (first >= run.end) continue;
      for (Int i = first; i < std::min(run.end, first + piecesPerTurn); ++i) runPiece(i);
      return Turn::Worked;
    }
    return Turn::Done;
  });
}

}  // namespace householder
