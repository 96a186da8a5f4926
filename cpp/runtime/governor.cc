#include "runtime/governor.h"

#include <algorithm>
#include <ctime>

#include "runtime/cores.h"

namespace householder {
namespace {

using std::chrono::microseconds;
using std::chrono::milliseconds;

// Even an idle CPU may take this long to wake.
constexpr microseconds kWakeUp{150};
constexpr microseconds kShortestSlice{500};

Governor governor;

Clock::duration toleratedLoss() { return microseconds(tuning::kToleratedLossMicroseconds); }

// Where the system has no fine clock of a thread's own time, only late wake-ups count as lost.
Clock::duration timeRun() {
#ifdef CLOCK_THREAD_CPUTIME_ID
  timespec time{};
  if (clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time) == 0) {
    return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
  }
#endif
  return Clock::now().time_since_epoch();
}

}  // namespace

int Governor::allowed(int most, Clock::time_point now) {
  if (!allowsAll(most) && now >= restEnd_.load()) {
    const std::unique_lock lock(mutex_, std::try_to_lock);
    if (lock && now >= restEnd_.load()) {
      allowed_ += std::max(1, allowed_ / 2);
      // On trial: half the usual loss ends it.
      debt_ = toleratedLoss() / 2;
      restEnd_ =
          now + std::max<Clock::duration>(rest_, milliseconds(tuning::kShortestRestMilliseconds));
    }
  }
  return std::min(most, allowed_.load());
}

void Governor::note(int most, Clock::time_point since, Clock::time_point now, Clock::duration ran) {
  const std::lock_guard lock(mutex_);
  const int running = std::min(most, allowed_.load());
  if (running == 1 || since < lastCut_) return;

  constexpr Clock::duration kNone{};
  const Clock::duration lost = std::max<Clock::duration>(now - since - ran - kWakeUp, kNone);
  // One thread that loses a quarter of its time holds up all, however many they are.
  debt_ = std::max(debt_ + lost - ran / (4 * running), kNone);
  if (debt_ == kNone) rest_ = kNone;
  if (debt_ < toleratedLoss()) return;

  const Clock::duration longest = milliseconds(tuning::kLongestRestMilliseconds);
  // A trial lasts at least one piece of work. After a long one the rest must be long too.
  rest_ = rest_ == kNone ? milliseconds(tuning::kShortestRestMilliseconds)
                         : std::max(std::min(2 * rest_, longest), std::min(8 * lost, 4 * longest));
  allowed_ = running - std::max(1, running / 4);
  debt_ = toleratedLoss() / 2;
  lastCut_ = now;
  restEnd_ = now + rest_;
}

int allowedThreads(int most) {
  return governor.allowsAll(most) ? most : governor.allowed(most, Clock::now());
}

Meter::Meter(Clock::time_point since) : since_(since) {
  // A recent reading spares short calls the system call. It can only make a loss look smaller.
  thread_local Clock::time_point readAt;
  thread_local Clock::duration reading;
  if (since - readAt > kShortestSlice) {
    readAt = since;
    reading = timeRun();
  }
  ranBefore_ = reading;
}

void Meter::report() {
  const Clock::time_point now = Clock::now();
  const Clock::duration ran = timeRun();
  governor.note(runnableThreads(), since_, now, std::min(ran - ranBefore_, now - since_));
  since_ = now;
  ranBefore_ = ran;
}

bool Meter::reportIfDue() {
  const bool isDue = Clock::now() - since_ >= kShortestSlice;
  if (isDue) report();
  return isDue;
}

}  // namespace householder
