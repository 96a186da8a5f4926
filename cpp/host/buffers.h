// OpenBLAS gives each call in progress a large buffer from a table. When the table is full it
// corrupts it (before 0.3.25), and when a buffer cannot be mapped it tries again for ever.
#pragma once

namespace householder {

// Sets apart the helpers' entries in the table. The rest are the callers' seats.
void divideBufferTable();

// The right to call BLAS on this thread. Waits while the table is full. Throws if a cap on address
// space leaves no room for a buffer.
class BufferSeat {
 public:
  BufferSeat();
  ~BufferSeat();
  BufferSeat(const BufferSeat&) = delete;
  BufferSeat& operator=(const BufferSeat&) = delete;

 private:
  bool isBorrowed_ = false;
};

// Throws if the table or the address space has no room for the helper of this number, from 1.
void reserveHelperBuffer(int number);

}  // namespace householder
