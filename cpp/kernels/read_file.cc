// Reads a matrix from an open file on several threads, transposing pieces while they are in cache.
#ifndef _WIN32
#include <sys/stat.h>
#include <unistd.h>
#endif

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <cstring>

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

// An ordinary store first fetches the line that it overwrites, which doubles the traffic to memory.
void copyPastCache(const void* source, void* target, Int bytes) {
  const auto* const from = static_cast<const char*>(source);
  auto* const to = static_cast<char*>(target);
  Int done = 0;
#ifdef __SSE2__
  constexpr Int kLine = 64;
  const auto skew = static_cast<Int>(reinterpret_cast<std::uintptr_t>(to) % kLine);
  done = std::min(bytes, (kLine - skew) % kLine);
  std::memcpy(to, from, done);
  for (; done + kLine <= bytes; done += kLine) {
    const auto* const line = reinterpret_cast<const __m128i*>(from + done);
    for (int k = 0; k < 4; ++k)
      _mm_stream_si128(reinterpret_cast<__m128i*>(to + done) + k, _mm_loadu_si128(line + k));
  }
#endif
  std::memcpy(to + done, from + done, bytes - done);
}

// Copies to a matrix with contiguous columns, by way of a tile that stays in cache.
template <typename T>
void streamColumns(const Strided<T>& from, const Strided<T>& to) {
  constexpr Int kHeight = 512;
  constexpr Int kWidth = 16;
  const Workspace<T> buffer(kHeight * kWidth);
  for (Int top = 0; top < to.rows; top += kHeight) {
    const Int rows = std::min(kHeight, to.rows - top);
    for (Int left = 0; left < to.cols; left += kWidth) {
      const Strided<T> tile{buffer.data(), rows, std::min(kWidth, to.cols - left), 1, rows};
      copyColumns(from.block(top, left, rows, tile.cols), tile, 0, tile.cols);
      for (Int j = 0; j < tile.cols; ++j)
        copyPastCache(&tile(0, j), &to(top, left + j), rows * Int{sizeof(T)});
    }
  }
#ifdef __SSE2__
  _mm_sfence();
#endif
}

template <typename T>
bool readColumns(int descriptor, Int position, const Strided<T>& to) {
  const Int columnBytes = to.rows * Int{sizeof(T)};
  const bool isContiguous = to.rowStride == 1 && (to.colStride == to.rows || to.cols == 1);
  // A few very long columns would need a buffer as large as the matrix.
  constexpr Int kLeastColumns = 8;
  if (!isContiguous && columnBytes * kLeastColumns > 16 * tuning::kFilePieceBytes) return false;

  const bool streams =
      !isContiguous && to.colStride == 1 && columnBytes * to.cols >= tuning::kLeastStreamedBytes;
  const Int pieceBytes = tuning::kFilePieceBytes * (streams ? 4 : 1);
  std::atomic<bool> succeeded{true};
  const Int grain = std::max(pieceBytes / columnBytes / kLeastColumns, Int{1}) * kLeastColumns;
  parallelRanges(to.cols, grain, [&](Int begin, Int end) {
    const Strided<T> part = to.block(0, begin, to.rows, end - begin);
    const Workspace<T> buffer(isContiguous ? 0 : part.size());
    const Strided<T> piece{isContiguous ? part.data : buffer.data(), part.rows, part.cols, 1,
                           part.rows};
    if (!readAt(descriptor, piece.data, part.cols * columnBytes, position + begin * columnBytes)) {
      succeeded = false;
    } else if (streams) {
      streamColumns(piece.transposed(), part.transposed());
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
