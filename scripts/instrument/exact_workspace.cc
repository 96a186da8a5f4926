// Linked into the sanitized addon ahead of the real WorkspaceBlock, whose reuse of larger blocks
// would hide an overrun.
#include <algorithm>
#include <cstdlib>

#include "base/failure.h"
#include "runtime/workspace.h"

namespace householder {

WorkspaceBlock::WorkspaceBlock(Int count, std::size_t elementBytes) {
  const bool isPossible = count <= (Int{1} << 48);
  if (!isPossible || posix_memalign(&data_, 64, std::max<Int>(count, 1) * elementBytes) != 0) {
    throw Failure::limit("cannot allocate the workspace");
  }
}

WorkspaceBlock::~WorkspaceBlock() { std::free(data_); }

}  // namespace householder
