// Routines that read or change the state of the process.
#include "binding/registry.h"
#include "runtime/backend.h"

namespace householder {
namespace {

void getThreads(Call& call) {
  call.run(0, [](Outputs& outputs) { outputs.add(threadCount()); });
}

void setThreads(Call& call) {
  const auto count = static_cast<int>(call.integer("n", 1));
  // Outside `run`, because it may wait for every running call to end.
  setThreadCount(count);
}

void limitDefaultThreads(Call& call) {
  limitDefaultThreadCount(static_cast<int>(call.integer("most", 1)));
}

const Registration getThreadsRoutine("getThreads", getThreads);
const Registration setThreadsRoutine("setThreads", setThreads);
const Registration limitDefaultThreadsRoutine("limitDefaultThreads", limitDefaultThreads);

}  // namespace
}  // namespace householder
