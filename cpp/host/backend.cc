#include "host/backend.h"

#ifndef _WIN32
#include <dlfcn.h>
#endif

#include <cstdio>
#include <mutex>
#include <sstream>

#include "base/failure.h"
#include "host/buffers.h"
#include "host/measures.h"
#include "runtime/pool.h"

#ifdef HOUSEHOLDER_OPENBLAS
extern "C" {
char* openblas_get_config();
char* openblas_get_corename();
int openblas_get_parallel();
void openblas_set_num_threads(int count);
}
#endif

namespace householder {
namespace {

// Null unless OpenBLAS is an OpenMP build.
int (*getOpenMpThreads)() = nullptr;
void (*setOpenMpThreads)(int) = nullptr;

}  // namespace

#ifdef HOUSEHOLDER_OPENBLAS

namespace {

// Looks in OpenBLAS's own dependencies, since the process may hold other OpenMP libraries.
bool findOpenMp() {
#ifndef _WIN32
  Dl_info file{};
  if (dladdr(reinterpret_cast<void*>(&openblas_get_parallel), &file) == 0) return false;
  void* library = dlopen(file.dli_fname, RTLD_LAZY | RTLD_NOLOAD);
  if (library == nullptr) return false;
  getOpenMpThreads = reinterpret_cast<int (*)()>(dlsym(library, "omp_get_max_threads"));
  setOpenMpThreads = reinterpret_cast<void (*)(int)>(dlsym(library, "omp_set_num_threads"));
#endif
  return getOpenMpThreads != nullptr && setOpenMpThreads != nullptr;
}

Failure unusable(const std::string& reason) {
  return Failure::backend("this OpenBLAS " + reason +
                          ". Install version 0.3.21 or later, built with pthreads: "
                          "libopenblas0-pthread on Debian and Ubuntu.");
}

}  // namespace

std::string openBlasConfig() {
  static std::mutex mutex;  // openblas_get_config writes to a static buffer.
  const std::lock_guard lock(mutex);
  return openblas_get_config();
}

BackendInfo backendInfo() {
  BackendInfo info{"", "", openblas_get_corename()};
  std::istringstream(openBlasConfig()) >> info.library >> info.version;
  return info;
}

void prepareBackend() {
  enum Threading { kSerial, kPthreads, kOpenMp };
  if (openBlasVersion(openBlasConfig().c_str()) < 321) {
    throw unusable("is version " + backendInfo().version + ", which has wrong kernels");
  }
  // Some serial builds have locks, but nothing tells which.
  if (openblas_get_parallel() == kSerial) {
    throw unusable("is a serial build, which gives wrong results when calls overlap");
  }
  if (openblas_get_parallel() == kOpenMp) {
    if (!findOpenMp()) throw unusable("uses an OpenMP library that cannot be controlled");
    noteInEffect(Measure::OpenMp);
  }
  const SerialOpenMp restoresTheCallersCount;
  openblas_set_num_threads(1);
  divideBufferTable();
  setHelperHooks({reserveHelperBuffer, [] {
                    if (setOpenMpThreads != nullptr) setOpenMpThreads(1);
                  }});
}

#else

std::string openBlasConfig() { return ""; }
BackendInfo backendInfo() { return {"BLAS", "unknown", "unknown"}; }
void prepareBackend() {}

#endif

int openBlasVersion(const char* config) {
  int major = 0;
  int minor = 0;
  int patch = 0;
  // NOLINTNEXTLINE(cert-err34-c): the widths rule out overflow.
  if (std::sscanf(config, "OpenBLAS %2d.%2d.%2d", &major, &minor, &patch) != 3) return 0;
  return (major * 100 + minor) * 100 + patch;
}

SerialOpenMp::SerialOpenMp() {
  if (setOpenMpThreads == nullptr || getOpenMpThreads == nullptr) return;
  before_ = getOpenMpThreads();
  setOpenMpThreads(1);
}

SerialOpenMp::~SerialOpenMp() {
  if (before_ != 1) setOpenMpThreads(before_);
}

bool hasAvx2() {
#if defined(__x86_64__) && defined(__GNUC__)
  __builtin_cpu_init();  // Static initializers call this too.
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
  return false;
#endif
}

}  // namespace householder
