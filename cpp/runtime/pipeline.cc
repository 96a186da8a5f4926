#include "runtime/pipeline.h"

#include <algorithm>
#include <atomic>
#include <vector>

#include "runtime/pool.h"
#include "tuning/threads.h"

namespace householder {
namespace {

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
    const Int span = std::clamp<Int>((blocks - panel) / tuning::kUpdatesPerPanel, 1,
                                     std::max<Int>(tuning::kWidestUpdate / width, 1));
    for (Int first = panel + 2; first < blocks; first += span) {
      jobs.push_back({panel, first, std::min(blocks, first + span)});
    }
  }
  return jobs;
}

}  // namespace

void runPipeline(Int depth, Int cols, Int width, FunctionRef<Int, Int> factor,
                 FunctionRef<Int, Int, Int, Int> update, bool mayShare) {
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
  // For each block, one more than the rank of the thread that has it in its cache, or 0.
  std::vector<std::atomic<int>> holders(blocks);
  std::vector<std::atomic<bool>> isClaimed(jobs.size());
  // All jobs before this one are claimed.
  std::atomic<std::size_t> searchFrom{0};

  const auto factorPanel = [&](Int panel) {
    factor(edge(panel), edge(panel + 1));
    progress[panel] = panel + 1;
  };
  const auto run = [&](const Job& job) {
    const auto [panel, first, last] = job;
    if (first == last) return factorPanel(panel);
    update(edge(panel), edge(panel + 1), edge(first), edge(last));
    for (Int block = first; block < last; ++block) progress[block] = panel + 1;
    if (first == panel + 1 && first < panels) factorPanel(first);
  };
  const auto hasItsBlocks = [&](const Job& job) {
    return std::all_of(progress.begin() + job.first, progress.begin() + job.last,
                       [&](const std::atomic<Int>& count) { return count >= job.panel; });
  };
  shareWork(mayShare && cols >= tuning::kLeastPipelineColumns ? blocks - 1 : 1, [&](int rank) {
    std::size_t i = searchFrom;
    while (i < jobs.size() && isClaimed[i]) ++i;
    if (i == jobs.size()) return Turn::Done;
    if (i > searchFrom) searchFrom = i;
    // Moving a block to another core is dear, so a thread looks among its own first.
    const std::size_t start = i;
    for (const bool takesAny : {false, true}) {
      // The search ends at the first job whose panel is not yet factored.
      for (i = start; i < jobs.size() && (i == 0 || progress[jobs[i].panel] > jobs[i].panel); ++i) {
        const Job& job = jobs[i];
        const int holder = holders[job.first];
        if (!takesAny && holder != 0 && holder != rank + 1) continue;
        if (isClaimed[i] || !hasItsBlocks(job) || isClaimed[i].exchange(true)) continue;
        for (Int block = job.first; block < job.last; ++block) holders[block] = rank + 1;
        run(job);
        return Turn::Worked;
      }
    }
    return Turn::Idle;
  });
}

}  // namespace householder
