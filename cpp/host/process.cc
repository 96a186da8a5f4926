#include "host/process.h"

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#include <pthread.h>
#include <unistd.h>
#endif

#include <cstdio>
#include <cstdlib>
#include <mutex>

#include "runtime/cores.h"
#include "runtime/scheduler.h"

#if defined(HOUSEHOLDER_OPENBLAS) && defined(__linux__)
#define HOUSEHOLDER_REPLACES_FORK_HANDLER

namespace {
bool forkHandlerReplaced = false;
}

// OpenBLAS stops its threads before every fork, which hangs for good if a call is using them. Its
// handler is installed by the function below, so ours takes that function's place: by symbol
// interposition for a shared OpenBLAS, and through the linker's --wrap for a static one.
extern "C" {
__attribute__((weak)) extern int blas_server_avail;

#ifdef HOUSEHOLDER_STATIC_OPENBLAS
// NOLINTNEXTLINE(bugprone-reserved-identifier)
int __wrap_pthread_atfork(void (*prepare)(), void (*parent)(), void (*child)());
// NOLINTNEXTLINE(bugprone-reserved-identifier)
int __real_pthread_atfork(void (*prepare)(), void (*parent)(), void (*child)());

int __wrap_pthread_atfork(void (*prepare)(), void (*parent)(), void (*child)()) {
  const bool isFromOpenBlas = prepare != nullptr && parent == nullptr && child == nullptr;
  forkHandlerReplaced |= isFromOpenBlas;
  return isFromOpenBlas ? 0 : __real_pthread_atfork(prepare, parent, child);
}
#else
__attribute__((weak, visibility("default"))) void openblas_fork_handler() {
  forkHandlerReplaced = true;
}
#endif
}
#endif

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

void guardFork() {
#ifdef HOUSEHOLDER_REPLACES_FORK_HANDLER
  if (forkHandlerReplaced && &blas_server_avail != nullptr) {
    // The child has no threads. Should it use OpenBLAS rather than exec, this makes new ones.
    pthread_atfork(nullptr, nullptr, [] { blas_server_avail = 0; });
    return;
  }
#endif
#ifndef _WIN32
  // OpenBLAS's own handler stands, so a fork must wait for the calls in progress.
  pthread_atfork(pauseClaims, resumeClaims, nullptr);
#endif
}

// OpenBLAS frees its buffers at exit, so no step may be running by then.
void guardExit() {
#ifdef __GLIBC__
  on_exit(
      [](int status, void* /*unused*/) {
        if (stopScheduler(std::chrono::milliseconds(100))) return;
        // A step cannot be interrupted and may take minutes: leave without the destructors.
        std::fflush(nullptr);
        _exit(status);
      },
      nullptr);
#elif !defined(_WIN32)
  // Windows needs nothing: it ends the other threads before it runs any destructor.
  std::atexit([] { stopScheduler(std::chrono::hours(24)); });
#endif
}

}  // namespace

void prepareProcess() {
  static std::once_flag once;
  std::call_once(once, [] {
    pinAddon();
    guardFork();
    guardExit();
  });
}

}  // namespace householder
