// A hint that memory will soon be written.
#pragma once

namespace householder {

// Takes the line from any other core that holds it. On x86-64 the compiler's own hint only shares
// it, and the write then waits for that core a second time.
inline void prefetchToWrite([[maybe_unused]] const void* address) {
#if defined(__GNUC__) && defined(__x86_64__)
  asm volatile("prefetchw %a0" : : "p"(address));
#elif defined(__GNUC__)
  __builtin_prefetch(address, 1);
#endif
}

}  // namespace householder
