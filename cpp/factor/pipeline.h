// The schedule that the blocked factorizations share.
#pragma once

#include "base/types.h"
#include "runtime/pipeline.h"

namespace householder::factor {

// Wide panels make gemm efficient, and narrow ones keep the threads from waiting for them.
inline Int panelWidth(Int depth) {
  return depth > 1500 ? 192 : depth > 600 ? 96 : depth > 200 ? 48 : 32;
}

}  // namespace householder::factor
