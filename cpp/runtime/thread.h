// Threads with a stack whose size we set, which std::thread cannot do.
#pragma once

#include <cstddef>
#include <functional>

#include "base/function_ref.h"

namespace householder {

constexpr std::size_t kStackBytes = std::size_t{16} << 20U;

// Both throw if the system has no room for a thread. `body` must not throw.
void startDetachedThread(const char* name, std::function<void()> body);
void runOnNewThread(FunctionRef<> body);

// Asks that this thread, when woken, wait for a CPU rather than take one from a running thread.
void neverPreemptOthers();

// The CPU that this thread is on; negative where the system does not tell.
int currentCpu();

// If this thread is on that CPU, moves it to another. Returns whether it did.
bool leaveCpu(int cpu);

}  // namespace householder
