// Lets LAPACK work on memory that JavaScript cannot reach.
#pragma once

#include <optional>

#include "binding/extents.h"
#include "runtime/workspace.h"

namespace householder {

// A copy of a region, with the same strides. It serves where LAPACK reads back indices that it
// wrote, where another thread could undo a check, and where LAPACK leaves the region.
class PrivateCopy {
 public:
  // Stands for the original itself unless `wanted`, or `overrun` more elements must follow.
  PrivateCopy(const Region& original, bool wanted, Int overrun);
  ~PrivateCopy();
  PrivateCopy(const PrivateCopy&) = delete;
  PrivateCopy& operator=(const PrivateCopy&) = delete;

  const Region& region() const { return copy_; }
  void* data() const { return data_; }

  // Hands what LAPACK wrote to the original.
  void writeBack() const;

 private:
  Region original_;
  Region copy_;
  void* data_;
  std::optional<WorkspaceBlock> block_;
};

}  // namespace householder
