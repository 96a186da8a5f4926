// Uninitialized memory for the length of one call.
#pragma once

#include <cstddef>

#include "base/matrix.h"

namespace householder {

// Bytes aligned to a cache line. Each thread keeps a few modest blocks for its next call.
class WorkspaceBlock {
 public:
  WorkspaceBlock(Int count, std::size_t elementBytes);
  ~WorkspaceBlock();
  WorkspaceBlock(const WorkspaceBlock&) = delete;
  WorkspaceBlock& operator=(const WorkspaceBlock&) = delete;

  void* data() const { return data_; }

 private:
  void* data_ = nullptr;
  std::size_t bytes_ = 0;
};

template <typename T>
class Workspace {
 public:
  explicit Workspace(Int count) : block_(count, sizeof(T)) {}

  T* data() const { return static_cast<T*>(block_.data()); }
  T& operator[](Int index) const { return data()[index]; }

 private:
  WorkspaceBlock block_;
};

// An uninitialized matrix for the length of a scope.
template <typename T>
class Scratch : private Workspace<T>, public Strided<T> {
 public:
  Scratch(Int rows, Int cols)
      : Workspace<T>(rows * cols),
        Strided<T>{Workspace<T>::data(), rows, cols, 1, std::max<Int>(rows, 1)} {}

  using Strided<T>::data;
};

// The length to allocate and pass to LAPACK after a query: rounded up, since a single-precision
// answer may have been rounded down, and at least `least`. Throws if 32 bits cannot hold it.
LapackInt workspaceLength(double queried, Int least);

}  // namespace householder
