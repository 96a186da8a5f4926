#include "runtime/stack.h"

#ifdef _WIN32
#include <intrin.h>
#include <windows.h>
#else
#include <pthread.h>
#include <sys/mman.h>
#endif

#include <cstdint>
#include <exception>

#include "base/failure.h"
#include "runtime/thread.h"

// AddressSanitizer does not follow a change of stack.
#if defined(__linux__) && (defined(__x86_64__) || defined(__aarch64__)) && \
    !defined(__SANITIZE_ADDRESS__)
#define HOUSEHOLDER_SWITCHES_STACK

// Calls function(argument) with the stack pointer at `top`. swapcontext would do the same with
// three system calls, which cost more than a small product; and musl lacks it.
extern "C" void householder_call_on_stack(void* argument, void (*function)(void*), void* top);
asm(".pushsection .text\n"
    ".balign 16\n"
    "householder_call_on_stack:\n"
#ifdef __x86_64__
    "  push %rbp\n"
    "  mov %rsp, %rbp\n"
    "  mov %rdx, %rsp\n"
    "  call *%rsi\n"
    "  leave\n"
#else
    "  stp x29, x30, [sp, #-16]!\n"
    "  mov x29, sp\n"
    "  mov sp, x2\n"
    "  blr x1\n"
    "  mov sp, x29\n"
    "  ldp x29, x30, [sp], #16\n"
#endif
    "  ret\n"
    ".popsection");
#endif

namespace householder {
namespace {

// Threaded getrf overflows 2 MiB at order 2000, and its depth stops growing there.
constexpr std::uintptr_t kNeededBytes = std::uintptr_t{6} << 20U;

struct Bounds {
  std::uintptr_t low = 0;
  std::uintptr_t high = 0;
};

// Empty where the system does not tell, which counts as too small.
Bounds findBounds() {
#if defined(_WIN32)
  ULONG_PTR low = 0;
  ULONG_PTR high = 0;
  GetCurrentThreadStackLimits(&low, &high);
  return {low, high};
#elif defined(__APPLE__)
  const auto high = reinterpret_cast<std::uintptr_t>(pthread_get_stackaddr_np(pthread_self()));
  return {high - pthread_get_stacksize_np(pthread_self()), high};
#elif defined(__linux__)
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return {};
  void* low = nullptr;
  std::size_t bytes = 0;
  pthread_attr_getstack(&attributes, &low, &bytes);
  pthread_attr_destroy(&attributes);
  return {reinterpret_cast<std::uintptr_t>(low), reinterpret_cast<std::uintptr_t>(low) + bytes};
#else
  return {};
#endif
}

bool hasRoom() {
  thread_local const Bounds bounds = findBounds();
#ifdef __GNUC__
  const auto here = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
#else
  const auto here = reinterpret_cast<std::uintptr_t>(_AddressOfReturnAddress());
#endif
  return here > bounds.low + kNeededBytes && here <= bounds.high;
}

// An exception cannot cross from one stack to another, so it is carried.
struct Errand {
  FunctionRef<> body;
  std::exception_ptr error;

  static void run(void* argument) noexcept {
    Errand& errand = *static_cast<Errand*>(argument);
    try {
      errand.body();
    } catch (...) {
      errand.error = std::current_exception();
    }
  }
};

#ifdef HOUSEHOLDER_SWITCHES_STACK
class SpareStack {
 public:
  SpareStack() {
    if (base_ == MAP_FAILED) throw Failure::limit("cannot allocate a stack");
    constexpr std::size_t kGuardBytes = std::size_t{1} << 20U;
    mprotect(base_, kGuardBytes, PROT_NONE);
  }
  ~SpareStack() { munmap(base_, kStackBytes); }

  void run(Errand& errand) {
    if (inUse_) return Errand::run(&errand);
    inUse_ = true;
    householder_call_on_stack(&errand, Errand::run, static_cast<char*>(base_) + kStackBytes);
    inUse_ = false;
  }

 private:
  void* base_ = mmap(nullptr, kStackBytes, PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK | MAP_NORESERVE, -1, 0);
  bool inUse_ = false;
};
#endif

}  // namespace

void withLargeStack([[maybe_unused]] bool heavy, FunctionRef<> body) {
  if (hasRoom()) return body();
  Errand errand{body, nullptr};
#ifdef HOUSEHOLDER_SWITCHES_STACK
  thread_local SpareStack spare;
  spare.run(errand);
#else
  if (!heavy) return body();
  runOnNewThread([&] { Errand::run(&errand); });
#endif
  if (errand.error) std::rethrow_exception(errand.error);
}

}  // namespace householder
