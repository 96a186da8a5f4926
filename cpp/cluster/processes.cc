#include "cluster/processes.h"

#include <algorithm>
#include <cstdlib>

extern "C" {
void Cblacs_pinfo(int* rank, int* size);
void Cblacs_get(int context, int what, int* value);
void Cblacs_gridinit(int* context, const char* order, int rows, int cols);
void Cblacs_gridinfo(int context, int* rows, int* cols, int* row, int* col);
void Cblacs_exit(int keepsMpi);
void Cblacs_abort(int context, int status);
void Cdgsum2d(int context, const char* scope, const char* topology, int m, int n, double* a,
              int lda, int toRow, int toCol);
void Cdgamx2d(int context, const char* scope, const char* topology, int m, int n, double* a,
              int lda, int* rowOfEach, int* colOfEach, int ldia, int toRow, int toCol);
void Cigebs2d(int context, const char* scope, const char* topology, int m, int n, int* a, int lda);
void Cigebr2d(int context, const char* scope, const char* topology, int m, int n, int* a, int lda,
              int fromRow, int fromCol);
void Cigesd2d(int context, int m, int n, int* a, int lda, int toRow, int toCol);
void Cigerv2d(int context, int m, int n, int* a, int lda, int fromRow, int fromCol);
}

namespace householder::cluster {
namespace {

constexpr const char* kDefaultTopology = " ";

// BLACS counts bytes in 32 bits, and copies a message before it sends it.
constexpr Int kMostWordsAtOnce = Int{1} << 24;

Processes grid;
int abortStatus = 0;

Int localCount(Int length, Int blockSize, Int index, Int count) {
  const Int cycle = blockSize * count;
  return length / cycle * blockSize +
         std::clamp<Int>(length % cycle - index * blockSize, 0, blockSize);
}

}  // namespace

const Processes& processes() {
  if (grid.size > 0) return grid;
  Cblacs_pinfo(&grid.rank, &grid.size);
  for (int rows = 1; rows * rows <= grid.size; ++rows) {
    if (grid.size % rows == 0) grid.rows = rows;
  }
  Cblacs_get(-1, 0, &grid.context);
  Cblacs_gridinit(&grid.context, "Row", grid.rows, grid.size / grid.rows);
  Cblacs_gridinfo(grid.context, &grid.rows, &grid.cols, &grid.row, &grid.col);
  return grid;
}

void finishProcesses() { Cblacs_exit(0); }

// Node prints an uncaught exception only after its own exit event.
void abortAtExit(int status) {
  abortStatus = status;
  std::atexit([] { Cblacs_abort(grid.context, abortStatus); });
}

Int localRows(Int length, Int blockSize) {
  return localCount(length, blockSize, grid.row, grid.rows);
}

Int localCols(Int length, Int blockSize) {
  return localCount(length, blockSize, grid.col, grid.cols);
}

void sumOver(char scope, double* values, int count) {
  if (count > 0) Cdgsum2d(grid.context, &scope, kDefaultTopology, count, 1, values, count, -1, -1);
}

void largestOver(char scope, double* values, int count) {
  if (count == 0) return;
  Cdgamx2d(grid.context, &scope, kDefaultTopology, count, 1, values, count, nullptr, nullptr, -1,
           -1, -1);
}

void transfer(int* words, Int count, int from, int to) {
  const int fromRow = from / grid.cols;
  const int fromCol = from % grid.cols;
  for (Int done = 0; done < count; done += kMostWordsAtOnce) {
    const auto m = static_cast<int>(std::min(kMostWordsAtOnce, count - done));
    int* piece = words + done;
    if (to == kEveryProcess && grid.rank == from) {
      Cigebs2d(grid.context, "All", kDefaultTopology, m, 1, piece, m);
    } else if (to == kEveryProcess) {
      Cigebr2d(grid.context, "All", kDefaultTopology, m, 1, piece, m, fromRow, fromCol);
    } else if (grid.rank == from) {
      Cigesd2d(grid.context, m, 1, piece, m, to / grid.cols, to % grid.cols);
    } else if (grid.rank == to) {
      Cigerv2d(grid.context, m, 1, piece, m, fromRow, fromCol);
    }
  }
}

}  // namespace householder::cluster
