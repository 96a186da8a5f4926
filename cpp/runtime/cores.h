// Shares the cores among the calls in progress. OpenBLAS has one thread count for the whole
// process, so it is set anew whenever a call that matters starts or ends.
#pragma once

#include "base/function_ref.h"
#include "base/types.h"

namespace householder {

// On fewer elements threads cost more than they give.
constexpr Int kHeavyWeight = 20000;

// Runs `body(rank, size)` on `size` threads at the same time, so members may wait for each other.
void runTeam(Int mostThreads, FunctionRef<int, int> body);

// The number of threads that one call may use, in BLAS or in our own kernels.
int threadCount();
void setThreadCount(int count);

// Lowers the count to `most`, unless the user has set one.
void limitDefaultThreadCount(int most);

// Tells BLAS, while it exists, how this thread's work wants to run.
class CoreClaim {
 public:
  enum class Kind {
    // Worth BLAS's threads. Without such a claim BLAS is serial, which suits small work.
    Heavy,
    // Small, but beside heavy work: it must not wait for the threads which that work holds.
    Light,
    // A team of our own has the cores, so BLAS must stay on its calling thread.
    Team,
  };

  explicit CoreClaim(Kind kind);
  ~CoreClaim();
  CoreClaim(const CoreClaim&) = delete;
  CoreClaim& operator=(const CoreClaim&) = delete;

 private:
  Kind kind_;
};

// Whether a thread other than this one is doing heavy work.
bool othersAreBusy();

// Waits until no claim is left, and holds up new ones until `resumeClaims`.
void pauseClaims();
void resumeClaims();

}  // namespace householder
