// How a thread waits: it polls for a short while, and then sleeps.
#pragma once

#if defined(__x86_64__) || defined(_M_X64)
#include <emmintrin.h>
#endif

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <thread>

#include "tuning/threads.h"

namespace householder {

using Clock = std::chrono::steady_clock;

// The polling part of one wait.
class Spin {
 public:
  // A thread that holds no work lets others have its CPU. One that others wait for keeps it, since
  // it might not get it back for milliseconds.
  enum class Cpu { Keep, Offer };

  explicit Spin(Cpu cpu) : cpu_(cpu) {}

  bool isOver() const { return isOver_; }

  void restart() {
    polls_ = 0;
    isOver_ = false;
  }

  void pause() {
    constexpr int kPollsPerReading = 64;
    // Work that arrives during that system call starts a microsecond late.
    constexpr int kPollsPerOffer = 16 * kPollsPerReading;
    relax();
    if (++polls_ % kPollsPerReading != 0) return;
    if (polls_ == kPollsPerReading) {
      end_ = Clock::now() + std::chrono::microseconds(tuning::kSpinMicroseconds);
      return;
    }
    if (cpu_ == Cpu::Offer && polls_ % kPollsPerOffer == 0) std::this_thread::yield();
    isOver_ = Clock::now() >= end_;
  }

 private:
  static void relax() {
#if defined(__x86_64__) || defined(_M_X64)
    _mm_pause();
#elif defined(__aarch64__)
    asm volatile("isb");
#endif
  }

  Cpu cpu_;
  int polls_ = 0;
  bool isOver_ = false;
  Clock::time_point end_;
};

// Where one thread sleeps. A ring that comes first ends the next sleep at once, so none is lost;
// the sleeper must look again at what it waits for.
class Bell {
 public:
  // Returns when the bell was rung, unless it did not have to sleep.
  std::optional<Clock::time_point> sleep() {
    std::unique_lock lock(mutex_);
    std::optional<Clock::time_point> rungAt;
    if (State awake = State::Awake; state_.compare_exchange_strong(awake, State::Asleep)) {
      rung_.wait(lock, [&] { return rungAt_.has_value(); });
      rungAt.swap(rungAt_);
    }
    state_ = State::Awake;
    return rungAt;
  }

  void ring() {
    if (state_ == State::Rung || state_.exchange(State::Rung) != State::Asleep) return;
    {
      const std::lock_guard lock(mutex_);
      rungAt_ = Clock::now();
    }
    rung_.notify_one();
  }

 private:
  enum class State { Awake, Asleep, Rung };

  std::atomic<State> state_{State::Awake};
  std::mutex mutex_;
  std::condition_variable rung_;
  std::optional<Clock::time_point> rungAt_;
};

}  // namespace householder
