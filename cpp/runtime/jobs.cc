#include "runtime/jobs.h"

#include <optional>

#include "binding/registry.h"
#include "binding/values.h"

namespace householder {
namespace {

class Job : public Napi::AsyncWorker {
 public:
  Job(const Napi::Function& callback, const Napi::Value& args, Work work)
      : AsyncWorker(callback), args_(Napi::Persistent(args)), work_(std::move(work)) {}

  void Execute() override {
    try {
      runGuarded(work_.weight, [&] { work_.body(outputs_); });
    } catch (...) {
      failure_ = currentFailure();
    }
  }

  std::vector<napi_value> GetResult(Napi::Env env) override {
    if (failure_) return {toValue(env, *failure_)};
    return {env.Undefined(), toValue(env, outputs_)};
  }

 private:
  Napi::Reference<Napi::Value> args_;
  Work work_;
  Outputs outputs_;
  std::optional<Failure> failure_;
};

}  // namespace

void submit(const Napi::CallbackInfo& info) {
  const Routine routine = findRoutine(info[0].As<Napi::String>());
  const std::vector<napi_value> args = elementsOf(info.Env(), info[1]);
  Call call(info.Env(), args.data(), args.size(), Call::Mode::Deferred);
  routine(call);
  (new Job(info[2].As<Napi::Function>(), info[1], call.takeWork()))->Queue();
}

}  // namespace householder
