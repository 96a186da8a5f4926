#include "host/process.h"

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#include <unistd.h>
#endif

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <mutex>

#include "host/backend.h"
#include "host/measures.h"
#include "runtime/scheduler.h"

namespace householder {
namespace {

// Node unloads an addon with the last Worker that used it, while our threads still run its code.
void pinAddon() {
#ifdef _WIN32
  HMODULE module = nullptr;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                     reinterpret_cast<LPCWSTR>(&pinAddon), &module);
#else
  Dl_info self{};
  if (dladdr(reinterpret_cast<void*>(&pinAddon), &self) != 0) {
    dlopen(self.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
  }
#endif
}

// OpenBLAS's destructor unmaps its buffers, so no step may be running by then.
#ifdef __GLIBC__

std::atomic<bool> isExiting{false};
int exitStatus = 0;

void guardExit() {
  const auto noteExit = [](int status, void* /*unused*/) {
    exitStatus = status;
    isExiting = true;
    stopScheduler(std::chrono::milliseconds(20));
  };
  if (on_exit(noteExit, nullptr) == 0) noteInEffect(Measure::ExitGuard);
}

// One piece of a step may take minutes. The libraries' destructors run after all exit handlers, and
// this one before OpenBLAS's, so leaving here skips as little as can be.
[[gnu::destructor]] void leaveIfStillWorking() {
  if (!isExiting || stopScheduler(std::chrono::milliseconds(0))) return;
  std::fflush(nullptr);
  _exit(exitStatus);
}

#else

void guardExit() {
  // Windows needs nothing: it ends the other threads before it runs any destructor.
#ifndef _WIN32
  std::atexit([] { stopScheduler(std::chrono::hours(24)); });
#endif
}

#endif

}  // namespace

#if defined(HOUSEHOLDER_STATIC_OPENBLAS) && defined(__GLIBC__)
// Linked statically, OpenBLAS's destructor runs before ours. The linker sends its first call here.
// NOLINTBEGIN(bugprone-reserved-identifier)
extern "C" int __real_blas_thread_shutdown_();
extern "C" int __wrap_blas_thread_shutdown_() {
  leaveIfStillWorking();
  return __real_blas_thread_shutdown_();
}
// NOLINTEND(bugprone-reserved-identifier)
#endif

void prepareProcess() {
  // Not call_once, which may hang after an exception.
  static std::mutex mutex;
  static bool isPrepared = false;
  const std::lock_guard lock(mutex);
  if (isPrepared) return;
  pinAddon();
  prepareBackend();
  guardExit();
  isPrepared = true;
}

}  // namespace householder
