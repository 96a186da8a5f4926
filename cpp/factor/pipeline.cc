#include "factor/pipeline.h"

#include <algorithm>
#include <atomic>
#include <thread>
#include <vector>

#include "base/types.h"
#include "runtime/cores.h"

namespace householder::factor {
namespace {

// Below this many columns a second thread has too little to do.
constexpr Int kLeastParallelColumns = 96;
// An update packs its panel again, so it should span several blocks; about this many make a round.
constexpr Int kUpdatesPerPanel = 4;
constexpr Int kWidestUpdate = 384;

// Applies `panel` to blocks `first` to `last`, or factors it when there are none.
struct Job {
  Int panel;
  Int first;
  Int last;
};

// In an order in which every job comes after those that it waits for.
std::vector<Job> jobsOf(Int panels, Int blocks, Int width) {
  std::vector<Job> jobs;
  for (Int panel = 0; panel < panels; ++panel) {
    if (panel == 0) jobs.push_back({0, 0, 0});
    if (panel + 1 < blocks) jobs.push_back({panel, panel + 1, panel + 2});
    const Int span = std::clamp<Int>((blocks - panel) / kUpdatesPerPanel, 1,
                                     std::max<Int>(kWidestUpdate / width, 1));
    for (Int first = panel + 2; first < blocks; first += span) {
      jobs.push_back({panel, first, std::min(blocks, first + span)});
    }
  }
  return jobs;
}

}  // namespace

void runPipeline(Int depth, Int cols, Int width, FunctionRef<Int, Int> factor,
                 FunctionRef<Int, Int, Int, Int> update) {
  if (depth == 0) return;
  if (cols <= width && cols == depth) return factor(0, depth);
  const Int panels = ceilDiv(depth, width);
  const Int blocks = panels + ceilDiv(cols - depth, width);
  const auto edge = [&](Int block) {
    return block < panels ? block * width : std::min(cols, depth + (block - panels) * width);
  };
  const std::vector<Job> jobs = jobsOf(panels, blocks, width);
  // For each block, how many panels have reached it, counting its own.
  std::vector<std::atomic<Int>> progress(blocks);
  std::atomic<std::size_t> next{0};
  std::atomic<bool> failed{false};

  const auto reaches = [&](Int block, Int count) {
    while (progress[block] < count && !failed) std::this_thread::yield();
    return !failed;
  };
  const auto factorPanel = [&](Int panel) {
    factor(edge(panel), edge(panel + 1));
    progress[panel] = panel + 1;
  };
  const auto run = [&](const Job& job) {
    const auto [panel, first, last] = job;
    if (first == last) return factorPanel(panel);
    if (!reaches(panel, panel + 1)) return;
    for (Int block = first; block < last; ++block) {
      if (!reaches(block, panel)) return;
    }
    update(edge(panel), edge(panel + 1), edge(first), edge(last));
    for (Int block = first; block < last; ++block) progress[block] = panel + 1;
    if (first == panel + 1 && first < panels) factorPanel(first);
  };
  runTeam(cols < kLeastParallelColumns ? 1 : blocks - 1, [&](int /*rank*/, int /*size*/) {
    try {
      for (std::size_t i = next++; i < jobs.size() && !failed; i = next++) run(jobs[i]);
    } catch (...) {
      failed = true;
      throw;
    }
  });
}

}  // namespace householder::factor
