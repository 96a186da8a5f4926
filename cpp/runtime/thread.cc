#include "runtime/thread.h"

#ifdef _WIN32
#include <process.h>
#include <windows.h>
#else
#include <pthread.h>
#endif

#include "base/failure.h"

namespace householder {
namespace {

struct Start {
  void (*function)();
  const FunctionRef<>* closure;
};

void enter(void* argument) {
  const Start start = *static_cast<Start*>(argument);
  delete static_cast<Start*>(argument);
  if (start.function != nullptr) return start.function();
  (*start.closure)();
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
  auto* owned = new Start(start);
  if (launch(owned, wait)) return;
  delete owned;
  throw Failure::limit("cannot start a thread");
}

}  // namespace

void startDetachedThread(void (*body)()) { launchOrThrow({body, nullptr}, false); }

void runOnNewThread(FunctionRef<> body) { launchOrThrow({nullptr, &body}, true); }

}  // namespace householder
