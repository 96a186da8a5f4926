// Runs independent calls side by side, each on one thread.
#include <vector>

#include "binding/registry.h"
#include "runtime/parallel.h"

namespace householder {
namespace {

// Batches may hold batches, but not so deeply that reading them exhausts the stack.
class Nesting {
 public:
  Nesting() {
    if (depth_ == 32) throw Failure::argument("batches are nested too deeply");
    ++depth_;
  }
  ~Nesting() { --depth_; }

 private:
  static inline thread_local int depth_ = 0;
};

Work readCall(Call& batch) {
  const Nesting nesting;
  const Routine routine = findRoutine(batch.text("routine"));
  std::vector<napi_value> args(batch.integer("count", 0, 1 << 16));
  for (napi_value& argument : args) argument = batch.value();
  Call call(batch.env(), args.data(), args.size(), Call::Mode::Deferred);
  routine(call);
  Work work = call.takeWork();
  if (!work.body) throw Failure::argument("this routine cannot run in a batch");
  return work;
}

// Takes, for each call, its name, its number of arguments and those arguments. Returns, for each,
// its number of outputs and those outputs.
void batch(Call& call) {
  std::vector<Work> works;
  Int weight = 0;
  while (call.hasMore()) {
    works.push_back(readCall(call));
    weight += works.back().weight;
  }
  call.run(weight, [works = std::move(works)](Outputs& outputs) {
    std::vector<Outputs> results(works.size());
    parallelFor(static_cast<Int>(works.size()), [&](Int i) { works[i].body(results[i]); });
    for (const Outputs& result : results) {
      outputs.add(static_cast<double>(result.size()));
      for (std::size_t i = 0; i < result.size(); ++i) outputs.add(result[i]);
    }
  });
}

const Registration batchRoutine("batch", batch);

}  // namespace
}  // namespace householder
