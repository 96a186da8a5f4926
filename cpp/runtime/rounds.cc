#include "runtime/rounds.h"

#include <atomic>
#include <limits>
#include <vector>

#include "runtime/pool.h"

namespace householder {
namespace {

struct alignas(64) Counter {
  std::atomic<Int> value{0};
};

}  // namespace

void runRounds(int members, ReturningRef<bool, int> step) {
  if (members == 1) {
    while (step(0)) stopIfUnwanted();
    return;
  }
  Counter stepsEnded;
  Counter roundCount{std::numeric_limits<Int>::max()};
  // For each member, the rounds begun; for each thread, the rounds in which it has tried them all.
  std::vector<Counter> begun(members);
  std::vector<Counter> searched(members);

  shareWork(members, [&](int rank) {
    const Int round = stepsEnded.value / members;
    if (round >= roundCount.value) return Turn::Done;
    if (round < searched[rank].value) return Turn::Idle;
    for (int offset = 0; offset < members; ++offset) {
      const int member = (rank + offset) % members;
      std::atomic<Int>& rounds = begun[member].value;
      Int expected = round;
      if (rounds != round || !rounds.compare_exchange_strong(expected, round + 1)) continue;
      if (!step(member)) roundCount.value = round + 1;
      ++stepsEnded.value;
      return Turn::Worked;
    }
    searched[rank].value = round + 1;
    return Turn::Idle;
  });
}

}  // namespace householder
