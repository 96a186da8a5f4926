#include "host/refusals.h"

#include <algorithm>
#include <atomic>
#include <cctype>
#include <cstddef>
#include <string>

#include "base/failure.h"
#include "host/replacement.h"

namespace householder {
namespace {

struct Refusal {
  // From 1; 0 for no refusal.
  LapackInt position;
  char routine[16];
};

thread_local Refusal firstRefusal;

// Almost always false, and cheaper to read than a thread-local variable.
std::atomic<bool> anyRefusal{false};

[[noreturn, gnu::noinline]] void reportRefusal(LapackInt info) {
  if (firstRefusal.position != 0) {
    throw Failure::backend(std::string(firstRefusal.routine) + " refused its argument number " +
                           std::to_string(firstRefusal.position));
  }
  throw Failure::backend("LAPACK refused an argument: info " + std::to_string(info));
}

}  // namespace

void clearRefusal() {
  if (anyRefusal) firstRefusal.position = 0;
}

void requireAccepted(LapackInt info) {
  if (info < 0 || (anyRefusal && firstRefusal.position != 0)) reportRefusal(info);
}

// Takes the place of the library's handler, which prints a line or ends the process.
HOUSEHOLDER_REPLACEMENT void xerbla_(const char* routine, const LapackInt* position,
                                     std::size_t length) {
  if (firstRefusal.position != 0) return;
  anyRefusal = true;
  firstRefusal = {*position, {}};
  // OpenBLAS's own callers pass the length in 32 bits, and may count the terminator.
  const auto most =
      std::min<std::size_t>(static_cast<std::uint32_t>(length), sizeof firstRefusal.routine - 1);
  for (std::size_t i = 0; i < most && routine[i] > ' '; ++i) {
    firstRefusal.routine[i] = static_cast<char>(std::tolower(routine[i]));
  }
}

}  // namespace householder
