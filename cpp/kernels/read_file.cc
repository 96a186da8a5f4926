// Reads a matrix from an open file on several threads, transposing pieces while they are in cache.
#ifndef _WIN32
#include <sys/stat.h>
#include <unistd.h>
#endif

#include <atomic>

#include "binding/registry.h"
#include "kernels/copy.h"
#include "runtime/workspace.h"

namespace householder {
namespace {

constexpr Int kPieceBytes = Int{1} << 19;

#ifndef _WIN32
// Another runtime's descriptors need not be the system's.
bool isFile(int descriptor, double inode, Int bytes) {
  struct stat status {};
  return fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) &&
         static_cast<double>(status.st_ino) == inode && status.st_size == bytes;
}

bool readAt(int descriptor, void* target, Int bytes, Int position) {
  for (Int done = 0; done < bytes;) {
    const Int count =
        pread(descriptor, static_cast<char*>(target) + done, bytes - done, position + done);
    if (count <= 0) return false;
    done += count;
  }
  return true;
}
#else
bool isFile(int /*descriptor*/, double /*inode*/, Int /*bytes*/) { return false; }
bool readAt(int /*descriptor*/, void* /*target*/, Int /*bytes*/, Int /*position*/) { return false; }
#endif

template <typename T>
bool readColumns(int descriptor, Int position, const Strided<T>& to) {
  const Int columnBytes = to.rows * Int{sizeof(T)};
  const bool isPacked = to.rowStride == 1 && (to.colStride == to.rows || to.cols == 1);
  // A few very long columns would need a buffer as large as the matrix.
  constexpr Int kLeastColumns = 8;
  if (!isPacked && columnBytes * kLeastColumns > 16 * kPieceBytes) return false;

  std::atomic<bool> succeeded{true};
  const Int grain = std::max(kPieceBytes / columnBytes / kLeastColumns, Int{1}) * kLeastColumns;
  parallelRanges(to.cols, grain, [&](Int begin, Int end) {
    const Strided<T> part = to.block(0, begin, to.rows, end - begin);
    const Workspace<T> buffer(isPacked ? 0 : part.size());
    const Strided<T> piece{isPacked ? part.data : buffer.data(), part.rows, part.cols, 1,
                           part.rows};
    if (!readAt(descriptor, piece.data, part.cols * columnBytes, position + begin * columnBytes)) {
      succeeded = false;
    } else if (!isPacked) {
      copyColumns(piece.transposed(), part.transposed(), 0, part.rows);
    }
  });
  return succeeded;
}

// readFile(dtype, descriptor, inode, position, to) fills `to`, column by column, with the rest of
// the file from `position`, and leaves the descriptor's own position alone. Returns 0 if it could
// not, for any reason: the caller's ordinary reads then find the cause.
void readFile(Call& call) {
  withType(call.dtype(), [&](auto zero) {
    using T = decltype(zero);
    const auto descriptor = static_cast<int>(call.integer("descriptor"));
    const double inode = call.number("inode");
    const Int position = call.wideInteger("position");
    const Strided<T> to = call.strided<T>("to");
    call.run(to.size(), [=](Outputs& outputs) {
      const bool fits =
          to.size() > 0 && isFile(descriptor, inode, position + to.size() * Int{sizeof(T)});
      outputs.add(fits && readColumns(descriptor, position, to) ? 1 : 0);
    });
  });
}

const Registration readFileRoutine("readFile", readFile);

}  // namespace
}  // namespace householder
