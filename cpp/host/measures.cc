#include "host/measures.h"

#include <array>
#include <atomic>

namespace householder {
namespace {

constexpr std::array kNames{"noPool", "kernelChoice", "complexKernels",
                            "casum",  "openMp",       "exitGuard"};

std::array<std::atomic<bool>, kNames.size()> inEffect;

}  // namespace

void noteInEffect(Measure measure) { inEffect[static_cast<int>(measure)] = true; }

bool isInEffect(Measure measure) { return inEffect[static_cast<int>(measure)]; }

std::vector<std::string> measuresInEffect() {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < kNames.size(); ++i) {
    if (inEffect[i]) names.emplace_back(kNames[i]);
  }
  return names;
}

}  // namespace householder
