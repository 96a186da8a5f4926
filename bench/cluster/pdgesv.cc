// Usage: pdgesv ORDER BLOCK. Solves the system of job.js from C++, and prints the same report.
#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <vector>

extern "C" {
void Cblacs_pinfo(int* rank, int* size);
void Cblacs_get(int context, int what, int* value);
void Cblacs_gridinit(int* context, const char* order, int rows, int cols);
void Cblacs_gridinfo(int context, int* rows, int* cols, int* row, int* col);
void Cblacs_barrier(int context, const char* scope);
void Cblacs_exit(int keepsMpi);
int numroc_(const int& n, const int& block, const int& index, const int& first, const int& count);
void pdgesv_(const int& n, const int& nrhs, double* a, const int& ia, const int& ja,
             const int* desca, int* pivots, double* b, const int& ib, const int& jb,
             const int* descb, int* info);
}

static double element(std::uint32_t i, std::uint32_t j) {
  std::uint32_t bits = i * 0x9e3779b1U + j * 0x85ebca6bU;
  bits = (bits ^ (bits >> 15)) * 0xc2b2ae35U;
  bits = (bits ^ (bits >> 13)) * 0x27d4eb2fU;
  return static_cast<std::int32_t>(bits ^ (bits >> 16)) / 2147483648.0;
}

int main(int, char** args) {
  const int n = std::atoi(args[1]);
  const int block = std::atoi(args[2]);
  int rank, size, context, rows = 1, cols, row, col, info;
  Cblacs_pinfo(&rank, &size);
  for (int each = 1; each * each <= size; ++each) {
    if (size % each == 0) rows = each;
  }
  Cblacs_get(-1, 0, &context);
  Cblacs_gridinit(&context, "Row", rows, size / rows);
  Cblacs_gridinfo(context, &rows, &cols, &row, &col);

  const int height = numroc_(n, block, row, 0, rows);
  const int width = numroc_(n, block, col, 0, cols);
  const auto global = [&](int local, int turn, int turns) {
    return (local / block * turns + turn) * block + local % block;
  };
  std::vector<double> a(std::size_t(height) * width), b(height, 1);
  for (int j = 0; j < width; ++j) {
    for (int i = 0; i < height; ++i) {
      a[i + std::size_t(j) * height] = element(global(i, row, rows), global(j, col, cols));
    }
  }
  std::vector<int> pivots(height + block);
  const int descA[] = {1, context, n, n, block, block, 0, 0, std::max(height, 1)};
  const int descB[] = {1, context, n, 1, block, block, 0, 0, std::max(height, 1)};

  Cblacs_barrier(context, "All");
  const auto start = std::chrono::steady_clock::now();
  pdgesv_(n, 1, a.data(), 1, 1, descA, pivots.data(), b.data(), 1, 1, descB, &info);
  Cblacs_barrier(context, "All");
  const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
  if (rank == 0) std::printf("{\"seconds\": [%f], \"first\": %.17g}\n", time.count(), b[0]);
  Cblacs_exit(0);
  return info;
}
