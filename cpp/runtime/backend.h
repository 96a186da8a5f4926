// The BLAS library's identity and its thread count.
#pragma once

#include <string>

namespace householder {

struct BackendInfo {
  std::string library;
  std::string version;
  std::string kernel;
};

BackendInfo backendInfo();

// The number of threads that one call may use, in BLAS or in our own kernels.
int threadCount();
void setThreadCount(int count);

// While one exists, BLAS calls stay on their calling thread. OpenBLAS has only a process-wide
// setting, so this slows calls on other threads too.
class SerialBlas {
 public:
  SerialBlas();
  ~SerialBlas();
  SerialBlas(const SerialBlas&) = delete;
  SerialBlas& operator=(const SerialBlas&) = delete;
};

}  // namespace householder
