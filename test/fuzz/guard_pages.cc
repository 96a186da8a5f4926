// Linked into the fuzzer's addon ahead of the real WorkspaceBlock. Every workspace then touches an
// inaccessible page, and so can the fuzzer's arrays, which shows overruns inside LAPACK itself.
#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <cstring>

#include "binding/extents.h"
#include "binding/registry.h"
#include "runtime/workspace.h"

namespace householder {
namespace {

const Int kPage = sysconf(_SC_PAGESIZE);
constexpr Int kSlotBytes = Int{32} << 20;

// The blocks of one call are released in the opposite order to that in which they were taken.
thread_local std::array<char*, 32> slots;
thread_local std::size_t slotsInUse = 0;
thread_local bool touchesEnd = true;
// Our own kernels need the alignment that WorkspaceBlock promises. LAPACK does not.
thread_local Int alignment = 64;

char* takeSlot() {
  char*& slot = slots.at(slotsInUse++);
  if (slot == nullptr) {
    void* all = mmap(nullptr, 3 * kSlotBytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    slot = static_cast<char*>(all) + kSlotBytes;
    if (mprotect(slot, kSlotBytes, PROT_READ | PROT_WRITE) != 0) std::abort();
  }
  return slot;
}

// Returns the size of a page, and the bytes before the array's first page boundary.
void findPages(Call& call) {
  const auto start = reinterpret_cast<Int>(call.array<std::uint8_t>("bytes").data);
  call.run(0, [=](Outputs& outputs) {
    outputs.add(static_cast<double>(kPage));
    outputs.add(static_cast<double>((kPage - start % kPage) % kPage));
  });
}

// Takes whole pages, and whether they may be read and written.
void protectPages(Call& call) {
  const auto bytes = call.array<std::uint8_t>("bytes");
  const int read = call.flag("readable") ? PROT_READ : 0;
  const int write = call.flag("writable") ? PROT_WRITE : 0;
  requireThat(mprotect(bytes.data, bytes.length, read | write) == 0, "bytes must be whole pages");
}

// Chooses which end of this thread's workspaces touches a guard, and to within how many bytes.
void guardWorkspaceEnd(Call& call) {
  touchesEnd = call.flag("end");
  alignment = call.integer("alignment", 1, 64);
}

const Registration pagesRoutine("findPages", findPages);
const Registration protectRoutine("protectPages", protectPages);
const Registration endRoutine("guardWorkspaceEnd", guardWorkspaceEnd);

}  // namespace

WorkspaceBlock::WorkspaceBlock(Int count, std::size_t elementBytes) {
  const Int bytes = max(count, 1) * static_cast<Int>(elementBytes);
  if (bytes > kSlotBytes) throw Failure::limit("the workspace is too large to guard");
  data_ = takeSlot() + (touchesEnd ? (kSlotBytes - bytes) / alignment * alignment : 0);
  // Huge as a number and as an index, in case a routine reads what it has not written.
  std::memset(data_, 0x7f, min(bytes, Int{1} << 18));
}

WorkspaceBlock::~WorkspaceBlock() { --slotsInUse; }

}  // namespace householder
