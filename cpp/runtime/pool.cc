#include "runtime/pool.h"

#include <algorithm>
#include <array>
#include <exception>
#include <memory>
#include <utility>

#include "base/failure.h"
#include "runtime/cores.h"
#include "runtime/governor.h"
#include "runtime/own_products.h"
#include "runtime/thread.h"
#include "runtime/waiting.h"

namespace householder {
namespace {

thread_local bool mayShare = false;
thread_local const std::atomic<bool>* unwanted = nullptr;

class Job;

// A helper touches its job only while Inside, and the job's caller waits for nothing but that. So a
// helper that the system puts aside between turns holds nobody up.
// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): it keeps the cache lines apart.
class alignas(64) Helper {
 public:
  [[noreturn]] void serve();

  // These are for the job's caller.
  bool hire(Job& job, int rank);
  bool isRetired() const { return state_ == State::Retired; }
  void invite();
  void dismiss();

  // Any thread of its job may call this.
  void wakeIfInvited();

 private:
  enum class State { Finished, Invited, Inside, Retired };

  bool change(State from, State to) {
    return state_ == from && state_.compare_exchange_strong(from, to);
  }
  bool takeTurns(Meter& meter, bool willSleep);

  // Moving a cache line between cores takes up to a quarter of a microsecond, so the one that the
  // helper polls holds nothing else that is written.
  std::atomic<State> state_{State::Finished};
  Job* job_ = nullptr;
  int rank_ = 0;
  std::atomic<int> callersCpu_{-1};
  alignas(64) std::atomic<bool> isHired_{false};
  alignas(64) Bell workBell_;
  // The caller sleeps here until the helper is no longer Inside.
  Bell exitBell_;
};

// Helpers are never destroyed: their threads outlive every static destructor.
class Pool {
 public:
  HelperHooks hooks;

  // A free helper, now hired; or null.
  Helper* hire(Job& job, int rank) {
    if (size_ + 1 < threadCount()) grow();
    for (int i = 0; i < size_; ++i) {
      if (helpers_[i]->hire(job, rank)) return helpers_[i];
    }
    return nullptr;
  }

 private:
  void grow() {
    const std::unique_lock lock(growth_, std::try_to_lock);
    try {
      while (lock && size_ + 1 < threadCount()) add();
    } catch (const std::exception&) {
      limitThreadCount(size_ + 1);
    }
  }

  void add() {
    if (hooks.admit != nullptr) hooks.admit(size_ + 1);
    auto helper = std::make_unique<Helper>();
    startDetachedThread("linalg-helper", [prepare = hooks.prepare, self = helper.get()] {
      neverPreemptOthers();
      if (prepare != nullptr) prepare();
      self->serve();
    });
    helpers_[size_] = helper.release();
    ++size_;
  }

  std::mutex growth_;
  std::array<Helper*, kMostThreads - 1> helpers_{};
  std::atomic<int> size_{0};
};

Pool pool;

// One call of shareWork.
class Job {
 public:
  Job(int mostHelpers, ReturningRef<Turn, int> takeTurn)
      : takeTurn_(takeTurn), mostHelpers_(mostHelpers) {}

  void lead() {
    std::optional<Meter> meter;
    Spin spin(Spin::Cpu::Keep);
    for (;;) {
      if (working_ < mostHelpers_ && recruit() && !meter) meter.emplace();
      const Turn turn = takeTurn(0, spin.isOver());
      if (meter && turn != Turn::Idle) meter->reportIfDue();
      if (turn == Turn::Done) break;
      if (turn == Turn::Worked) {
        spin.restart();
      } else if (!spin.isOver()) {
        spin.pause();
      } else if (const auto rungAt = callerBell_.sleep()) {
        meter.emplace(*rungAt);
        spin.restart();
      }
    }
    for (int i = 0; i < hired_; ++i) crew_[i]->dismiss();
    returnCores(working_);
    if (error_) std::rethrow_exception(error_);
  }

  // A thread that `willSleep` if it finds nothing is woken by the next turn that does something.
  Turn takeTurn(int rank, bool willSleep) noexcept {
    if (willSleep) hasSleepers_ = true;
    usesOwnProducts = allowsOwnProducts_;
    Turn turn = Turn::Done;
    try {
      stopIfUnwanted();
      if (!hasFailed_) turn = takeTurn_(rank);
    } catch (...) {
      if (!hasFailed_.exchange(true)) error_ = std::current_exception();
    }
    if (turn != Turn::Idle && hasSleepers_ && hasSleepers_.exchange(false)) {
      callerBell_.ring();
      for (int i = 0; i < hired_; ++i) crew_[i]->wakeIfInvited();
    }
    return turn;
  }

  bool retireHelperIfCrowded() {
    if (!giveUpExcessCore()) return false;
    --working_;
    return true;
  }

 private:
  // Tried before each of the caller's turns, so that long work gains a core that becomes free.
  bool recruit() {
    bool hasGrown = false;
    while (working_ < mostHelpers_ && takeFreeCore()) {
      Helper* helper = findHelper();
      if (helper == nullptr) {
        returnCores(1);
        break;
      }
      ++working_;
      helper->invite();
      hasGrown = true;
    }
    return hasGrown;
  }

  Helper* findHelper() {
    const int hired = hired_;
    for (int i = 0; working_ < hired && i < hired; ++i) {
      if (crew_[i]->isRetired()) return crew_[i];
    }
    Helper* helper = hired < mostHelpers_ ? pool.hire(*this, hired + 1) : nullptr;
    if (helper != nullptr) {
      crew_[hired] = helper;
      ++hired_;
    }
    return helper;
  }

  const ReturningRef<Turn, int> takeTurn_;
  const int mostHelpers_;
  const bool allowsOwnProducts_ = usesOwnProducts;
  std::atomic<bool> hasSleepers_{false};
  std::atomic<bool> hasFailed_{false};
  std::atomic<int> hired_{0};
  // Those of the hired that hold a core.
  std::atomic<int> working_{0};
  std::array<Helper*, kMostThreads - 1> crew_;
  std::exception_ptr error_;
  Bell callerBell_;
};

void Helper::serve() {
  Meter meter;
  Spin spin(Spin::Cpu::Offer);
  for (;;) {
    // Linux may wake a thread beside its waker time after time, while another CPU is idle. The
    // wait for that CPU says nothing about the machine's load.
    if (const int cpu = callersCpu_; cpu >= 0 && cpu == currentCpu()) {
      const Meter fromNow;
      if (leaveCpu(callersCpu_.exchange(-1))) meter = fromNow;
      spin.restart();
    }
    if (change(State::Invited, State::Inside) && takeTurns(meter, spin.isOver())) {
      spin.restart();
    } else if (!spin.isOver()) {
      spin.pause();
    } else {
      meter.report();
      if (const auto rungAt = workBell_.sleep()) {
        meter = Meter(*rungAt);
        spin.restart();
      }
    }
  }
}

// Returns false if it found nothing to do yet.
bool Helper::takeTurns(Meter& meter, bool willSleep) {
  Turn turn = job_->takeTurn(rank_, willSleep);
  const bool wasIdle = turn == Turn::Idle;
  while (turn == Turn::Worked && !(meter.reportIfDue() && job_->retireHelperIfCrowded())) {
    turn = job_->takeTurn(rank_, false);
  }
  state_ = turn == Turn::Idle   ? State::Invited
           : turn == Turn::Done ? State::Finished
                                : State::Retired;
  exitBell_.ring();
  return !wasIdle;
}

bool Helper::hire(Job& job, int rank) {
  if (isHired_ || isHired_.exchange(true)) return false;
  job_ = &job;
  rank_ = rank;
  return true;
}

void Helper::invite() {
  callersCpu_.store(currentCpu(), std::memory_order_relaxed);
  state_ = State::Invited;
  workBell_.ring();
}

void Helper::wakeIfInvited() {
  const State state = state_;
  if (state == State::Invited || state == State::Inside) workBell_.ring();
}

void Helper::dismiss() {
  // Sleeping frees this CPU, to which the system then moves a helper that it had put aside.
  for (Spin spin(Spin::Cpu::Keep);;) {
    const State state = state_;
    if (state == State::Finished || state == State::Retired) break;
    if (state == State::Invited) {
      if (change(state, State::Finished)) break;
    } else if (spin.isOver()) {
      exitBell_.sleep();
    } else {
      spin.pause();
    }
  }
  isHired_ = false;
}

// Sets `mayShare` for a scope.
class Sharing {
 public:
  explicit Sharing(bool isAllowed) : before_(std::exchange(mayShare, isAllowed)) {}
  ~Sharing() { mayShare = before_; }

 private:
  bool before_;
};

}  // namespace

void shareWork(Int mostThreads, ReturningRef<Turn, int> takeTurn) {
  const auto threads = static_cast<int>(std::clamp<Int>(mostThreads, 1, sharingThreads()));
  // Work that could not be shared leaves the cores to the parallel calls inside it.
  const Sharing sharing(mayShare && threads == 1);
  Job(threads - 1, takeTurn).lead();
}

HeavyCall::HeavyCall() {
  takeCore();
  mayShare = true;
}

HeavyCall::~HeavyCall() {
  mayShare = false;
  returnCores(1);
}

int sharingThreads() { return mayShare ? runnableThreads() : 1; }

void watchForUnwanted(const std::atomic<bool>* isUnwanted) { unwanted = isUnwanted; }

void stopIfUnwanted() {
  if (unwanted != nullptr && *unwanted) throw Failure::backend("the work was abandoned");
}

void setHelperHooks(HelperHooks hooks) { pool.hooks = hooks; }

}  // namespace householder
