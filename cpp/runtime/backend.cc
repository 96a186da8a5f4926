#include "runtime/backend.h"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <sstream>
#include <thread>

#ifdef HOUSEHOLDER_OPENBLAS
extern "C" {
char* openblas_get_config();
char* openblas_get_corename();
int openblas_get_num_threads();
void openblas_set_num_threads(int count);
}
#endif

namespace householder {
namespace {

std::mutex settingMutex;
int serialScopes = 0;

#ifdef HOUSEHOLDER_OPENBLAS
std::atomic<int> threads{openblas_get_num_threads()};
void setBlasThreads(int count) { openblas_set_num_threads(count); }
#else
std::atomic<int> threads{std::max(1, static_cast<int>(std::thread::hardware_concurrency()))};
void setBlasThreads(int /*count*/) {}
#endif

}  // namespace

BackendInfo backendInfo() {
#ifdef HOUSEHOLDER_OPENBLAS
  const std::lock_guard lock(settingMutex);  // openblas_get_config writes to a static buffer.
  BackendInfo info{"", "", openblas_get_corename()};
  std::istringstream(openblas_get_config()) >> info.library >> info.version;
  return info;
#else
  return {"BLAS", "unknown", "unknown"};
#endif
}

int threadCount() { return threads; }

void setThreadCount(int count) {
  const std::lock_guard lock(settingMutex);
  threads = count;
  if (serialScopes == 0) setBlasThreads(count);
}

SerialBlas::SerialBlas() {
  const std::lock_guard lock(settingMutex);
  if (serialScopes++ == 0) setBlasThreads(1);
}

SerialBlas::~SerialBlas() {
  const std::lock_guard lock(settingMutex);
  if (--serialScopes == 0) setBlasThreads(threads);
}

}  // namespace householder
