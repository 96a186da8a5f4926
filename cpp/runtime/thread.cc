#include "runtime/thread.h"

#ifdef _WIN32
#include <process.h>
#include <windows.h>
#else
#include <pthread.h>
#include <sched.h>
#endif

#include <memory>
#include <utility>

#include "base/failure.h"

namespace householder {
namespace {

using Start = std::function<void()>;

void enter(void* argument) {
  const std::unique_ptr<Start> start(static_cast<Start*>(argument));
  (*start)();
}

#ifdef _WIN32
bool launch(Start* start, bool wait) {
  const auto entry = [](void* argument) -> unsigned { return enter(argument), 0; };
  const auto thread = reinterpret_cast<HANDLE>(_beginthreadex(
      nullptr, kStackBytes, entry, start, STACK_SIZE_PARAM_IS_A_RESERVATION, nullptr));
  if (thread == nullptr) return false;
  if (wait) WaitForSingleObject(thread, INFINITE);
  CloseHandle(thread);
  return true;
}
#else
bool launch(Start* start, bool wait) {
  const auto entry = [](void* argument) -> void* {
    enter(argument);
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, kStackBytes);
  pthread_t thread{};
  const bool started = pthread_create(&thread, &attributes, entry, start) == 0;
  pthread_attr_destroy(&attributes);
  if (started && wait) pthread_join(thread, nullptr);
  if (started && !wait) pthread_detach(thread);
  return started;
}
#endif

void launchOrThrow(Start start, bool wait) {
  auto* owned = new Start(std::move(start));
  if (launch(owned, wait)) return;
  delete owned;
  throw Failure::limit("cannot start a thread");
}

}  // namespace

void startDetachedThread([[maybe_unused]] const char* name, std::function<void()> body) {
  launchOrThrow(
      [=, body = std::move(body)] {
#ifdef __linux__
        pthread_setname_np(pthread_self(), name);
#endif
        body();
      },
      false);
}

void runOnNewThread(FunctionRef<> body) { launchOrThrow(body, true); }

#ifdef __linux__

void neverPreemptOthers() {
  int policy = 0;
  sched_param parameters{};
  // A process with a policy of its own keeps it.
  if (pthread_getschedparam(pthread_self(), &policy, &parameters) == 0 && policy == SCHED_OTHER) {
    pthread_setschedparam(pthread_self(), SCHED_BATCH, &parameters);
  }
}

int currentCpu() { return sched_getcpu(); }

bool leaveCpu(int cpu) {
  cpu_set_t allowed;
  if (cpu < 0 || cpu != currentCpu() || sched_getaffinity(0, sizeof allowed, &allowed) != 0) {
    return false;
  }
  cpu_set_t others = allowed;
  CPU_CLR(cpu, &others);
  if (sched_setaffinity(0, sizeof others, &others) != 0) return false;
  sched_setaffinity(0, sizeof allowed, &allowed);
  return true;
}

#else

void neverPreemptOthers() {}
int currentCpu() { return -1; }
bool leaveCpu(int /*cpu*/) { return false; }

#endif

}  // namespace householder
