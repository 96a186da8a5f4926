#include "binding/jobs.h"

#include <array>
#include <optional>
#include <unordered_map>

#include "binding/registry.h"
#include "binding/values.h"
#include "runtime/own_products.h"
#include "runtime/scheduler.h"
#include "tuning/threads.h"

namespace householder {
namespace {

struct Step {
  std::int64_t job = 0;
  Work work;
  Outputs outputs;
  std::optional<Failure> failure;
  // The callback, then the arrays that the work uses.
  std::vector<napi_ref> references;
  bool allowsOwnProducts = usesOwnProducts;

  void run() {
    usesOwnProducts = allowsOwnProducts;
    try {
      runGuarded(work.weight, [&] { work.body(outputs); });
    } catch (...) {
      failure = currentFailure();
    }
  }

  void report(napi_env env, napi_value callback) const {
    napi_value nothing = toValue(env, Outputs());
    const std::array args{failure ? toValue(env, *failure) : nothing, toValue(env, outputs)};
    // This fails only while a Worker is being terminated, when nobody is listening.
    napi_call_function(env, nothing, callback, args.size(), args.data(), nullptr);
  }
};

// One environment's steps in progress. Only its JavaScript thread uses this.
class Mailbox {
 public:
  static Mailbox& of(napi_env env) {
    void* mailbox = nullptr;
    napi_get_instance_data(env, &mailbox);
    return mailbox != nullptr ? *static_cast<Mailbox*>(mailbox) : *new Mailbox(env);
  }

  void post(Step&& posted, napi_value callback, const std::vector<napi_value>& args) {
    const std::int64_t job = posted.job;
    const auto [entry, isNew] = steps_.emplace(job, std::move(posted));
    if (!isNew) throw Failure::argument("the job already has a step");
    Step& step = entry->second;
    hold(step, callback);
    for (napi_value argument : args) hold(step, argument);
    napi_ref_threadsafe_function(env_, channel_);
    try {
      enqueue({this, job, step.work.weight, [&step, channel = channel_] {
                 step.run();
                 napi_call_threadsafe_function(channel, &step, napi_tsfn_nonblocking);
               }});
    } catch (...) {
      remove(job);
      throw;
    }
  }

  bool cancel(std::int64_t job) {
    if (!dequeue(this, job)) return false;
    remove(job);
    return true;
  }

 private:
  explicit Mailbox(napi_env env) : env_(env) {
    const Napi::String name = Napi::String::New(env, "householder");
    const auto destroy = [](napi_env, void* self, void*) { delete static_cast<Mailbox*>(self); };
    if (napi_create_threadsafe_function(env, nullptr, nullptr, name, 0, 1, nullptr, nullptr, this,
                                        deliver, &channel_) != napi_ok) {
      throw Failure::backend("cannot start asynchronous work");
    }
    napi_unref_threadsafe_function(env, channel_);
    napi_set_instance_data(env, this, destroy, nullptr);
    // Hooks run last first, so this one runs while the channel and the buffers still exist.
    napi_add_env_cleanup_hook(env, close, this);
  }

  void hold(Step& step, napi_value value) {
    napi_ref reference = nullptr;
    // Refused for numbers and strings, which need no holding.
    if (napi_create_reference(env_, value, 1, &reference) == napi_ok) {
      step.references.push_back(reference);
    }
  }

  Step remove(std::int64_t job) {
    Step step = std::move(steps_.extract(job).mapped());
    for (napi_ref reference : step.references) napi_delete_reference(env_, reference);
    if (steps_.empty()) napi_unref_threadsafe_function(env_, channel_);
    return step;
  }

  static void deliver(napi_env env, napi_value /*unused*/, void* self, void* finished) {
    if (env == nullptr || static_cast<Mailbox*>(self)->closed_) return;
    const Step& step = *static_cast<Step*>(finished);
    napi_value callback = nullptr;
    napi_get_reference_value(env, step.references.front(), &callback);
    static_cast<Mailbox*>(self)->remove(step.job).report(env, callback);
  }

  static void close(void* self) {
    Mailbox& mailbox = *static_cast<Mailbox*>(self);
    abandon(self);
    mailbox.closed_ = true;
    while (!mailbox.steps_.empty()) mailbox.remove(mailbox.steps_.begin()->first);
  }

  napi_env env_;
  napi_threadsafe_function channel_ = nullptr;
  std::unordered_map<std::int64_t, Step> steps_;
  bool closed_ = false;
};

}  // namespace

void submit(const Napi::CallbackInfo& info) {
  const Routine routine = findRoutine(info[0].As<Napi::String>());
  const std::vector<napi_value> args = elementsOf(info.Env(), info[1]);
  const bool mayRunHere = info[3].As<Napi::Boolean>();
  if (!info[4].IsFunction()) throw Failure::argument("expected a callback");

  Call call(info.Env(), args.data(), args.size(), Call::Mode::Deferred);
  routine(call);
  Step step;
  step.job = info[2].As<Napi::Number>().Int64Value();
  step.work = call.takeWork();
  if (!step.work.body) throw Failure::argument("this routine cannot run asynchronously");
  if (mayRunHere && step.work.weight < tuning::kTinyStepWeight) {
    step.run();
    step.report(info.Env(), info[4]);
  } else {
    Mailbox::of(info.Env()).post(std::move(step), info[4], args);
  }
}

Napi::Value cancel(const Napi::CallbackInfo& info) {
  const std::int64_t job = info[0].As<Napi::Number>().Int64Value();
  return Napi::Boolean::New(info.Env(), Mailbox::of(info.Env()).cancel(job));
}

}  // namespace householder
