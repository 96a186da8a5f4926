// How many threads there may be, and how many should run just now.
#pragma once

namespace householder {

constexpr int kMostThreads = 64;

// The number of threads that one call may use. It starts as the number of CPUs, or the lower one
// that OPENBLAS_NUM_THREADS, GOTO_NUM_THREADS or OMP_NUM_THREADS gives.
int threadCount();
void setThreadCount(int count);

// Lowers the count to `most`, unless the user has set one.
void limitDefaultThreadCount(int most);

// Lowers the count to `most`, because no more threads can be had.
void limitThreadCount(int most);

// As many of those threads as the CPUs can run at once.
int runnableThreads();

// Counts the threads at heavy work in the whole process. A caller always takes a core. A helper
// takes one only if it is free, and gives it up when more are taken than the governor allows.
void takeCore();
bool takeFreeCore();
bool giveUpExcessCore();
void returnCores(int count);

}  // namespace householder
