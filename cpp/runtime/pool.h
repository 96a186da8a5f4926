// The helper threads. A caller does its own work, and they take what they can reach first, so work
// never waits for a thread that has not begun it.
#pragma once

#include <atomic>

#include "base/function_ref.h"
#include "base/types.h"

namespace householder {

// What came of one attempt to claim a piece of work and do it.
enum class Turn {
  Worked,
  // The unclaimed pieces wait for one that another thread is doing.
  Idle,
  // No piece is left to claim.
  Done,
};

// Calls `takeTurn(rank)` again and again on this thread, whose rank is 0, and on any helpers that
// join it, each with its own rank below `mostThreads`. A turn must not wait for another. Returns
// when a turn here has said Done and the others have ended, and rethrows an exception from any.
void shareWork(Int mostThreads, ReturningRef<Turn, int> takeTurn);

// While it exists this thread holds a core, and may share its work. Other calls are light.
class HeavyCall {
 public:
  HeavyCall();
  ~HeavyCall();
  HeavyCall(const HeavyCall&) = delete;
  HeavyCall& operator=(const HeavyCall&) = delete;
};

// The most threads that shareWork would use here: 1 in a light call, or in a turn of shared work.
int sharingThreads();

// From now on `stopIfUnwanted` throws on this thread once the flag is set. Null for no flag.
void watchForUnwanted(const std::atomic<bool>* isUnwanted);
void stopIfUnwanted();

// What the BLAS library needs for a helper.
struct HelperHooks {
  // Runs before the helper of this number, from 1, is made. Throws a Failure to refuse it.
  void (*admit)(int number) = nullptr;
  // Runs first on the new thread.
  void (*prepare)() = nullptr;
};

// Call this before any work.
void setHelperHooks(HelperHooks hooks);

}  // namespace householder
