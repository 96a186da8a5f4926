#include "runtime/guard.h"

#include <atomic>

namespace householder {
namespace {

std::atomic<int> heavyCalls{0};

struct HeavyCall {
  HeavyCall() { ++heavyCalls; }
  ~HeavyCall() { --heavyCalls; }
};

}  // namespace

void runGuarded(Int weight, FunctionRef<> body) {
  if (weight < kHeavyWeight) return body();
  const HeavyCall counted;
  body();
}

int heavyCallCount() { return heavyCalls; }

}  // namespace householder
