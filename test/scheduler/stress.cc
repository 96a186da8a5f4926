// Tries cpp/runtime without Node or BLAS: see scripts/test-scheduler.js. The work writes plain
// memory, so ThreadSanitizer reports any order that the schedules fail to impose.
#include <algorithm>
#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <future>
#include <stdexcept>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include "base/failure.h"
#include "runtime/cores.h"
#include "runtime/governor.h"
#include "runtime/parallel.h"
#include "runtime/pipeline.h"
#include "runtime/pool.h"
#include "runtime/rounds.h"
#include "runtime/scheduler.h"

#define CHECK(condition) check(condition, __LINE__)

namespace householder {
namespace {

using namespace std::chrono_literals;

void check(bool holds, int line) {
  if (holds) return;
  std::fprintf(stderr, "the check at line %d failed\n", line);
  std::_Exit(1);
}

const thread_local char kThreadMark = 0;
std::atomic<Int> piecesByHelpers{0};

// Now and then sleeps for longer than the others spin, as a thread does that is put aside.
void work(const char* caller, Int tag) {
  if (caller != &kThreadMark) piecesByHelpers.fetch_add(1, std::memory_order_relaxed);
  if (tag % 13 == 0) std::this_thread::sleep_for(tag % 5 == 0 ? 400us : 20us);
}

void tryLoops(Int count) {
  const char* caller = &kThreadMark;
  std::vector<int> visits(2 * count);
  parallelFor(count, [&](Int i) {
    work(caller, i + count);
    parallelFor(2, [&](Int half) { ++visits[2 * i + half]; });
  });
  parallelRanges(count, 1 + count % 3, [&](Int begin, Int end) {
    work(caller, begin + count);
    for (Int i = 2 * begin; i < 2 * end; ++i) ++visits[i];
  });
  CHECK(std::count(visits.begin(), visits.end(), 2) == 2 * count);
}

void tryRounds(int members, Int rounds) {
  const char* caller = &kThreadMark;
  std::vector<Int> reached(members);
  std::vector<Int> board(2 * members);
  runRounds(members, [&](int member) {
    const Int round = reached[member]++;
    work(caller, round + member);
    const auto last = board.begin() + round % 2 * members;
    CHECK(std::count(last, last + members, round) == members);
    board[(round + 1) % 2 * members + member] = round + 1;
    return round + 1 < rounds;
  });
  CHECK(std::count(reached.begin(), reached.end(), rounds) == members);
}

void tryPipeline(Int depth, Int cols, Int width) {
  const char* caller = &kThreadMark;
  // For each column, how many columns have been applied to it.
  std::vector<Int> applied(cols);
  const auto apply = [&](Int begin, Int end, Int left, Int right) {
    work(caller, left + begin);
    for (Int j = left; j < right; ++j) CHECK(std::exchange(applied[j], end) == begin);
  };
  runPipeline(
      depth, cols, width, [&](Int begin, Int end) { apply(begin, end, begin, end); },
      [&](Int begin, Int end, Int left, Int right) {
        CHECK(applied[begin] == end);
        apply(begin, end, left, right);
      });
  for (Int j = 0; j < cols; ++j) CHECK(applied[j] == std::min(depth, (j / width + 1) * width));
}

void tryFailure(int members) {
  std::string caught;
  try {
    std::vector<int> rounds(members);
    runRounds(members, [&](int member) {
      if (++rounds[member] == 5 && member == members - 1) throw std::runtime_error("planned");
      return true;
    });
  } catch (const std::runtime_error& error) {
    caught = error.what();
  }
  CHECK(caught == "planned");
}

void tryEverything(int seed) {
  const HeavyCall call;
  tryLoops(seed % 40);
  tryRounds(1 + seed % 5, 1 + seed % 30);
  tryPipeline(100 + seed % 30, 130, 4 + seed % 9);
  tryFailure(1 + seed % 4);
}

void tryOverlappingCallers() {
  std::vector<std::thread> callers;
  for (int i = 0; i < 3; ++i) {
    callers.emplace_back([i] {
      for (int seed = 0; seed < 120; ++seed) {
        if (seed % 10 == i) setThreadCount(1 + (seed + i) % 12);
        tryEverything(7 * seed + i);
      }
    });
  }
  for (std::thread& caller : callers) caller.join();
  setThreadCount(8);
  for (int seed = 0; seed < 100 || piecesByHelpers < 1000; ++seed) tryEverything(seed);
}

// Each owner leaves with a step that never ends by itself, and others waiting behind it.
void tryQueue() {
  std::vector<std::thread> owners;
  for (int i = 0; i < 3; ++i) {
    owners.emplace_back([] {
      for (int turn = 0; turn < 10; ++turn) {
        std::promise<void> started;
        std::vector<int> runs(4);
        bool wasStopped = false;
        enqueue({&runs, 0, 1, [&] {
                   started.set_value();
                   const HeavyCall call;
                   try {
                     runRounds(3, [](int) { return true; });
                   } catch (const Failure&) {
                     wasStopped = true;
                   }
                 }});
        for (int job = 1; job < 4; ++job) enqueue({&runs, job, 1, [&, job] { ++runs[job]; }});
        const bool wasRemoved = dequeue(&runs, 2);
        started.get_future().wait();
        abandon(&runs);
        CHECK(wasStopped && runs[2] == (wasRemoved ? 0 : 1) && runs[1] <= 1 && runs[3] <= 1);
      }
    });
  }
  for (std::thread& owner : owners) owner.join();
}

// The share of `length`, in simulated time, for which both of two threads were allowed.
double shareAllowed(Governor& governor, Clock::time_point& now, Clock::duration length,
                    Clock::duration ranInEachSlice) {
  constexpr auto kSlice = 4ms;
  int allowed = 0;
  for (const Clock::time_point end = now + length; now < end; now += kSlice) {
    if (governor.allowed(2, now) < 2) continue;
    ++allowed;
    governor.note(2, now, now + kSlice, ranInEachSlice);
  }
  return allowed / static_cast<double>(length / kSlice);
}

void tryGovernor() {
  Governor governor;
  Clock::time_point now;
  CHECK(shareAllowed(governor, now, 2s, 3800us) == 1);
  // One hiccup costs little.
  governor.note(2, now, now + 20ms, 0ms);
  now += 20ms;
  CHECK(governor.allowed(2, now) == 1);
  CHECK(shareAllowed(governor, now, 400ms, 4ms) > 0.95);
  // Beside a process that takes half a CPU, and after it has ended.
  CHECK(shareAllowed(governor, now, 8s, 2ms) < 0.05);
  shareAllowed(governor, now, 300ms, 4ms);
  CHECK(shareAllowed(governor, now, 2s, 4ms) == 1);
}

// Helpers that never get a CPU hold nothing up, and one that cannot be made lowers the count.
void tryAbsentHelpers() {
  setHelperHooks({[](int number) {
                    if (number == 4) throw Failure::limit("no room");
                  },
                  [] { std::this_thread::sleep_for(24h); }});
  setThreadCount(8);
  for (int seed = 0; seed < 40; ++seed) tryEverything(seed);
  CHECK(piecesByHelpers == 0 && threadCount() == 4);
}

}  // namespace
}  // namespace householder

int main(int count, char** args) {
  using namespace householder;
  const std::string scenario = count > 1 ? args[1] : "all";
  if (scenario == "absent") {
    tryAbsentHelpers();
    return 0;
  }
  if (scenario == "all") tryGovernor();
  tryOverlappingCallers();
  tryQueue();
}
