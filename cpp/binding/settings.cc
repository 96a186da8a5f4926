// Routines that read or change the state of the process.
#include "binding/registry.h"
#include "runtime/backend.h"
#include "runtime/pages.h"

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

void keepPages(Call& call) {
  const bool keep = call.flag("keep");
  call.run(0, [=](Outputs&) { keepFreedPages(keep); });
}

void advise(Call& call) {
  const auto bytes = call.array<std::uint8_t>("bytes");
  call.run(0, [=](Outputs&) { adviseHugePages(bytes.data, bytes.length); });
}

const Registration keepFreedPagesRoutine("keepFreedPages", keepPages);
const Registration getThreadsRoutine("getThreads", getThreads);
const Registration setThreadsRoutine("setThreads", setThreads);
const Registration limitDefaultThreadsRoutine("limitDefaultThreads", limitDefaultThreads);
const Registration adviseRoutine("adviseHugePages", advise);

}  // namespace
}  // namespace householder
