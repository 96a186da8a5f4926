// Reads a matrix from an open file on several threads, transposing pieces while they are in cache.
#ifndef _WIN32
#include <sys/stat.h>
#include <unistd.h>
#endif

#include <atomic>

#include "generated/kernels/read_file.h"
#include "kernels/copy.h"
#include "runtime/workspace.h"
#include "tuning/files.h"

namespace householder {
namespace {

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
  const bool isContiguous = to.rowStride == 1 && (to.colStride == to.rows || to.cols == 1);
  // A few very long columns would need a buffer as large as the matrix.
  constexpr Int kLeastColumns = 8;
  if (!isContiguous && columnBytes * kLeastColumns > 16 * tuning::kFilePieceBytes) return false;

  std::atomic<bool> succeeded{true};
  const Int grain =
      std::max(tuning::kFilePieceBytes / columnBytes / kLeastColumns, Int{1}) * kLeastColumns;
  parallelRanges(to.cols, grain, [&](Int begin, Int end) {
    const Strided<T> part = to.block(0, begin, to.rows, end - begin);
    const Workspace<T> buffer(isContiguous ? 0 : part.size());
    const Strided<T> piece{isContiguous ? part.data : buffer.data(), part.rows, part.cols, 1,
                           part.rows};
    if (!readAt(descriptor, piece.data, part.cols * columnBytes, position + begin * columnBytes)) {
      succeeded = false;
    } else if (!isContiguous) {
      copyColumns(piece.transposed(), part.transposed(), 0, part.rows);
    }
  });
  return succeeded;
}

}  // namespace

// It gives no reason for a failure: the caller's ordinary reads then find the cause.
template <typename T>
ReadFileResult readFile(const ReadFileArgs<T>& args) {
  const auto descriptor = static_cast<int>(args.descriptor);
  const Int end = args.position + args.to.size() * Int{sizeof(T)};
  const bool fits = args.to.size() > 0 && isFile(descriptor, args.inode, end);
  return {fits && readColumns(descriptor, args.position, args.to)};
}

}  // namespace householder
