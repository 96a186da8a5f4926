// Usage: fma <threads>. Prints the best float64 rate of fused multiply-adds, in operations a
// second.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <thread>
#include <vector>

namespace {

#if defined(__AVX512F__)
constexpr int kLanes = 8;
#elif defined(__AVX__)
constexpr int kLanes = 4;
#else
constexpr int kLanes = 2;
#endif
using Vector = double __attribute__((vector_size(8 * kLanes)));

// Enough independent chains to hide the latency of every pipeline.
constexpr int kChains = 12;
constexpr long kSteps = 50'000'000;

volatile double opaque = 0.5;

void spin() {
  const Vector factor = Vector{} + opaque;
  Vector chains[kChains];
  for (Vector& chain : chains) chain = Vector{} + opaque;
  for (long step = 0; step < kSteps; ++step) {
#pragma GCC unroll 12
    for (Vector& chain : chains) chain = chain * factor + factor;
  }
  double sum = 0;
  for (const Vector& chain : chains) sum += chain[0] + chain[kLanes - 1];
  [[maybe_unused]] volatile double kept = sum;
}

}  // namespace

int main(int /*count*/, char** args) {
  const int count = std::atoi(args[1]);
  double best = 0;
  for (int round = 0; round < 8; ++round) {
    const auto start = std::chrono::steady_clock::now();
    std::vector<std::thread> threads;
    for (int i = 0; i < count; ++i) threads.emplace_back(spin);
    for (std::thread& thread : threads) thread.join();
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
    best = std::max(best, 2.0 * kLanes * kChains * kSteps * count / time.count());
  }
  std::printf("%.0f\n", best);
}
