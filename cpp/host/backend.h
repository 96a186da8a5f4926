// What we ask of the BLAS library besides arithmetic. With another vendor's these do little.
#pragma once

#include <string>

namespace householder {

struct BackendInfo {
  std::string library;
  std::string version;
  std::string kernel;
};

BackendInfo backendInfo();

// OpenBLAS's description of its own build.
std::string openBlasConfig();

// The version in such a description as one number: 321 for 0.3.21. 0 if it has none.
int openBlasVersion(const char* config);

// Makes OpenBLAS serial, since the threads are ours. Throws if it cannot be used safely.
void prepareBackend();

// An OpenMP build takes its thread count from each calling thread. This holds that at 1.
class SerialOpenMp {
 public:
  SerialOpenMp();
  ~SerialOpenMp();
  SerialOpenMp(const SerialOpenMp&) = delete;
  SerialOpenMp& operator=(const SerialOpenMp&) = delete;

 private:
  int before_ = 1;
};

// Whether the processor has AVX2 and FMA.
bool hasAvx2();

}  // namespace householder
