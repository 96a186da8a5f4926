// Uses fewer threads while other work wants the CPUs. The sign is time in which a thread of ours
// was ready and did not run. A further thread then gains little, makes the others wait for its
// piece, and takes from a neighbour what it does gain.
#pragma once

#include "runtime/waiting.h"

namespace householder {

// The policy, apart from any clock or thread.
class Governor {
 public:
  // How many of `most` threads should run.
  int allowed(int most, Clock::time_point now);

  // Whether that is all of them, whatever the time.
  bool allowsAll(int most) const { return allowed_ >= most; }

  // Notes that a thread, one of at most `most`, was ready from `since` to `now` and ran for `ran`.
  void note(int most, Clock::time_point since, Clock::time_point now, Clock::duration ran);

 private:
  std::mutex mutex_;
  std::atomic<int> allowed_{1 << 16};
  std::atomic<Clock::time_point> restEnd_{};
  Clock::time_point lastCut_;
  // Zero once the threads have run undisturbed.
  Clock::duration rest_{};
  // The time lost, less a share of the time run.
  Clock::duration debt_{};
};

// What the process's governor allows.
int allowedThreads(int most);

// Tells the process's governor how the calling thread fares while it is ready to run.
class Meter {
 public:
  // `since` is when the thread became ready.
  explicit Meter(Clock::time_point since = Clock::now());

  void report();
  // Reports only a span long enough to hold a time slice, since the thread's clock is a system
  // call.
  // Returns whether it did.
  bool reportIfDue();

 private:
  Clock::time_point since_;
  Clock::duration ranBefore_;
};

}  // namespace householder
