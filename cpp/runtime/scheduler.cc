#include "runtime/scheduler.h"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <list>
#include <mutex>

#include "base/failure.h"
#include "runtime/cores.h"
#include "runtime/pool.h"
#include "runtime/thread.h"
#include "tuning/threads.h"

namespace householder {
namespace {

struct Entry : QueuedStep {
  explicit Entry(QueuedStep step) : QueuedStep(std::move(step)) {}

  std::atomic<bool> isUnwanted{false};
};

using Steps = std::list<Entry>;

struct Scheduler {
  std::mutex mutex;
  std::condition_variable workArrived;
  std::condition_variable stepEnded;
  Steps waiting;
  Steps running;
  std::size_t threads = 0;
  bool stopped = false;
};

// Never destroyed: its threads outlive every static destructor.
Scheduler& scheduler = *new Scheduler;

// Heavy steps of similar size take turns, each with all the cores. One that is far smaller runs
// beside the other, which it hardly delays.
bool takeTurns(const QueuedStep& a, const QueuedStep& b) {
  constexpr Int kFarSmaller = 8;
  const auto [small, large] = std::minmax(a.weight, b.weight);
  return small >= tuning::kHeavyWeight && small > large / kFarSmaller;
}

// Even on one core, a small step should not wait behind a long one.
std::size_t mostRunning() { return std::max(2, runnableThreads()); }

Steps::iterator nextToStart() {
  Steps& waiting = scheduler.waiting;
  if (scheduler.stopped || scheduler.running.size() >= mostRunning()) return waiting.end();
  for (auto step = waiting.begin(); step != waiting.end(); ++step) {
    const auto isRival = [&](const QueuedStep& other) { return takeTurns(*step, other); };
    if (std::none_of(scheduler.running.begin(), scheduler.running.end(), isRival) &&
        std::none_of(waiting.begin(), step, isRival)) {
      return step;
    }
  }
  return waiting.end();
}

void serve() {
  std::unique_lock lock(scheduler.mutex);
  for (;;) {
    const auto step = nextToStart();
    if (step == scheduler.waiting.end()) {
      scheduler.workArrived.wait(lock);
      continue;
    }
    scheduler.running.splice(scheduler.running.end(), scheduler.waiting, step);
    if (!scheduler.waiting.empty()) scheduler.workArrived.notify_one();
    lock.unlock();
    watchForUnwanted(&step->isUnwanted);
    step->run();
    lock.lock();
    scheduler.running.erase(step);
    scheduler.stepEnded.notify_all();
  }
}

// Returns whether there is a thread at all.
bool addThreadIfNeeded() {
  const std::size_t steps = scheduler.running.size() + scheduler.waiting.size() + 1;
  if (scheduler.threads >= std::min(steps, mostRunning())) return true;
  try {
    startDetachedThread("linalg-job", serve);
    ++scheduler.threads;
    return true;
  } catch (const Failure&) {
    return scheduler.threads > 0;
  }
}

}  // namespace

void enqueue(QueuedStep step) {
  {
    std::unique_lock lock(scheduler.mutex);
    if (!addThreadIfNeeded()) {
      lock.unlock();
      return step.run();
    }
    Steps& waiting = scheduler.waiting;
    // A new job goes last at once; a running job's next step goes near the front.
    const auto place = waiting.empty() || waiting.back().job <= step.job
                           ? waiting.end()
                           : std::find_if(waiting.begin(), waiting.end(),
                                          [&](const QueuedStep& s) { return s.job > step.job; });
    waiting.emplace(place, std::move(step));
  }
  scheduler.workArrived.notify_one();
}

bool dequeue(const void* owner, std::int64_t job) {
  const std::lock_guard lock(scheduler.mutex);
  Steps& waiting = scheduler.waiting;
  const auto step = std::find_if(waiting.begin(), waiting.end(), [&](const QueuedStep& s) {
    return s.owner == owner && s.job == job;
  });
  if (step == waiting.end()) return false;
  waiting.erase(step);
  scheduler.workArrived.notify_one();
  return true;
}

void abandon(const void* owner) {
  const auto isOwned = [&](const QueuedStep& step) { return step.owner == owner; };
  std::unique_lock lock(scheduler.mutex);
  scheduler.waiting.remove_if(isOwned);
  for (Entry& step : scheduler.running) {
    if (isOwned(step)) step.isUnwanted = true;
  }
  scheduler.workArrived.notify_one();
  scheduler.stepEnded.wait(lock, [&] {
    return std::none_of(scheduler.running.begin(), scheduler.running.end(), isOwned);
  });
}

bool stopScheduler(std::chrono::milliseconds patience) {
  std::unique_lock lock(scheduler.mutex);
  scheduler.stopped = true;
  for (Entry& step : scheduler.running) step.isUnwanted = true;
  return scheduler.stepEnded.wait_for(lock, patience, [] { return scheduler.running.empty(); });
}

}  // namespace householder
