#include "runtime/cores.h"

#ifdef __linux__
#include <sched.h>
#endif

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <mutex>
#include <thread>

#include "runtime/governor.h"
#include "tuning/threads.h"

namespace householder {
namespace {

int countCpus() {
#ifdef __linux__
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

const int kCpus = std::min(countCpus(), kMostThreads);

int initialCount() {
  for (const char* name : {"OPENBLAS_NUM_THREADS", "GOTO_NUM_THREADS", "OMP_NUM_THREADS"}) {
    const char* text = std::getenv(name);
    const long asked = text == nullptr ? 0 : std::strtol(text, nullptr, 10);
    if (asked > 0) return static_cast<int>(std::min<long>(asked, kCpus));
  }
  return kCpus;
}

std::mutex settingMutex;
std::atomic<int> threads{initialCount()};
bool isChosenByUser = false;

alignas(64) std::atomic<int> takenCores{0};

}  // namespace

int threadCount() { return threads; }

void setThreadCount(int count) {
  const std::lock_guard lock(settingMutex);
  threads = std::min(count, kMostThreads);
  isChosenByUser = true;
}

void limitDefaultThreadCount(int most) {
  const std::lock_guard lock(settingMutex);
  if (!isChosenByUser) threads = std::min(threads.load(), most);
}

void limitThreadCount(int most) {
  const std::lock_guard lock(settingMutex);
  threads = std::min(threads.load(), most);
}

int runnableThreads() {
  return std::min(threads.load(), kCpus * static_cast<int>(tuning::kThreadsPerCpu));
}

void takeCore() { ++takenCores; }

bool takeFreeCore() {
  const int allowed = allowedThreads(runnableThreads());
  for (int taken = takenCores; taken < allowed;) {
    if (takenCores.compare_exchange_weak(taken, taken + 1)) return true;
  }
  return false;
}

bool giveUpExcessCore() {
  const int allowed = allowedThreads(runnableThreads());
  for (int taken = takenCores; taken > allowed;) {
    if (takenCores.compare_exchange_weak(taken, taken - 1)) return true;
  }
  return false;
}

void returnCores(int count) { takenCores -= count; }

}  // namespace householder
