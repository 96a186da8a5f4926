// What we ask of the BLAS library besides arithmetic. With another vendor's these do little.
#pragma once

#include <string>

#include "runtime/cores.h"

namespace householder {

struct BackendInfo {
  std::string library;
  std::string version;
  std::string kernel;
};

BackendInfo backendInfo();

int blasThreads();
void setBlasThreads(int count);

// OpenBLAS maps a large buffer for each thread, and retries for ever when that fails. Under a cap
// on address space, these find out first and throw: for this thread and a team that it leads, and
// for new threads in OpenBLAS's pool.
void reserveBlasBuffers(int teamSize);
void requireRoomForBlasThreads(int count);

// Whether the processor has AVX2 and FMA.
bool hasAvx2();

}  // namespace householder
