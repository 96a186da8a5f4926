// The job's processes, as one BLACS grid. Nothing here names MPI, so any MPI will do, and the
// addon needs none of its headers.
#pragma once

#include "base/types.h"

namespace householder::cluster {

// Ranks fill the grid row by row.
struct Processes {
  int context = -1;
  int rank = 0;
  int size = 0;
  int rows = 1;
  int cols = 1;
  int row = 0;
  int col = 0;
};

// Starts MPI on first use, and makes the grid as nearly square as its size allows.
const Processes& processes();

// Ends MPI. Every process must call it.
void finishProcesses();

// Ends the whole job with `status` once this process has run its other exit handlers.
void abortAtExit(int status);

// How many of `length` rows or columns this process holds.
Int localRows(Int length, Int blockSize);
Int localCols(Int length, Int blockSize);

// Replaces each value by its sum, or its largest magnitude, over all processes (`scope` 'A'), or
// over this one's row ('R') or column ('C') of the grid.
void sumOver(char scope, double* values, int count);
void largestOver(char scope, double* values, int count);

constexpr int kEveryProcess = -1;

// Copies the words of process `from` to process `to`, or to every process.
void transfer(int* words, Int count, int from, int to);

}  // namespace householder::cluster
