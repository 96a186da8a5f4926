// The queue of asynchronous steps, and the threads that run them.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>

#include "base/types.h"

namespace householder {

struct QueuedStep {
  // The JavaScript environment that it came from.
  const void* owner;
  // Rises with the time at which its job began. Older jobs go first.
  std::int64_t job;
  Int weight;
  // Must not throw.
  std::function<void()> run;
};

// If no thread can be made for it, the step runs during this call.
void enqueue(QueuedStep step);

// Removes a job's step unless it has started. Returns whether it did.
bool dequeue(const void* owner, std::int64_t job);

// Removes all of an owner's waiting steps. Its running ones fail at their next piece of work, and
// this waits for that.
void abandon(const void* owner);

// Starts no more steps, and abandons the running ones. Returns whether those ended within
// `patience`.
bool stopScheduler(std::chrono::milliseconds patience);

}  // namespace householder
