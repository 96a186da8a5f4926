#include "runtime/parallel.h"

#include <algorithm>
#include <atomic>
#include <exception>
#include <thread>
#include <vector>

#include "runtime/backend.h"
#include "runtime/stack.h"

#if defined(HOUSEHOLDER_OPENBLAS) && defined(__linux__)
#define HOUSEHOLDER_BORROWS_BLAS_THREADS
extern "C" __attribute__((weak)) int gotoblas_pthread(int count, void* function, void* args,
                                                      int stride);
#endif

namespace householder {
namespace {

// The smallest limit that OpenBLAS builds put on one batch of threads.
constexpr Int kLargestTeam = 64;

std::atomic<bool> teamRunning{false};

struct Member {
  const FunctionRef<int, int>* body;
  int rank;
  int size;
  std::exception_ptr error;
};

void runMember(void* argument) {
  Member& member = *static_cast<Member*>(argument);
  try {
    withLargeStack(false, [&] { (*member.body)(member.rank, member.size); });
  } catch (...) {
    member.error = std::current_exception();
  }
}

void runMembers(std::vector<Member>& members) noexcept {
#ifdef HOUSEHOLDER_BORROWS_BLAS_THREADS
  // OpenBLAS's threads spin after each call, so a second pool would fight them for the cores.
  if (gotoblas_pthread != nullptr) {
    gotoblas_pthread(static_cast<int>(members.size()), reinterpret_cast<void*>(runMember),
                     members.data(), sizeof(Member));
    return;
  }
#endif
  std::vector<std::thread> threads;
  for (std::size_t i = 1; i < members.size(); ++i) threads.emplace_back(runMember, &members[i]);
  runMember(members.data());
  for (std::thread& thread : threads) thread.join();
}

}  // namespace

void runTeam(Int mostThreads, FunctionRef<int, int> body) {
  const int size = static_cast<int>(std::min({mostThreads, Int{threadCount()}, kLargestTeam}));
  if (size <= 1 || othersAreBusy()) return body(0, 1);
  std::vector<Member> members(size);
  for (int rank = 0; rank < size; ++rank) members[rank] = {&body, rank, size, nullptr};
  reserveBlasBuffers(size);
  if (teamRunning.exchange(true)) return body(0, 1);
  {
    const CoreClaim claim(CoreClaim::Kind::Team);
    runMembers(members);
  }
  teamRunning = false;
  for (const Member& member : members) {
    if (member.error) std::rethrow_exception(member.error);
  }
}

int usableThreads() { return threadCount(); }

void parallelFor(Int count, FunctionRef<Int> body) {
  std::atomic<Int> next{0};
  runTeam(count, [&](int /*rank*/, int /*size*/) {
    for (Int i = next++; i < count; i = next++) body(i);
  });
}

void parallelRanges(Int count, Int grain, FunctionRef<Int, Int> body) {
  const Int pieces = ceilDiv(count, grain);
  // Each thread takes one run of pieces, so that threads do not fault on the same huge page.
  runTeam(pieces, [&](int rank, int size) {
    for (Int i = pieces * rank / size; i < pieces * (rank + 1) / size; ++i) {
      body(i * grain, std::min(count, (i + 1) * grain));
    }
  });
}

}  // namespace householder
