// The module's exports. lib/native/addon.ts declares their types.
#include <napi.h>

#include <array>
#include <memory>

#include "binding/jobs.h"
#include "binding/registry.h"
#include "binding/values.h"
#include "binding/weak_slots.h"
#include "host/backend.h"
#include "host/measures.h"
#include "host/process.h"

namespace householder {
namespace {

napi_value throwCurrentFailure(napi_env env) {
  napi_throw(env, toValue(env, currentFailure()));
  return nullptr;
}

// A routine, and the registers that it shares with JavaScript: see lib/native/routine.ts.
struct Binding {
  Routine routine;
  double* registers = nullptr;
  std::size_t registerCount = 0;
  bool readsRegisters = false;
};

napi_value outcomeOf(napi_env env, const Outputs& outputs, const Binding& binding) {
  if (outputs.size() == 0) return nullptr;
  if (outputs.size() == 1 || outputs.size() >= binding.registerCount) return toValue(env, outputs);
  binding.registers[0] = static_cast<double>(outputs.size());
  for (std::size_t i = 0; i < outputs.size(); ++i) binding.registers[i + 1] = outputs[i];
  napi_value null = nullptr;
  napi_get_null(env, &null);
  return null;
}

// The path of every synchronous call. It uses the C API, which costs a few nanoseconds less.
napi_value callRoutine(napi_env env, napi_callback_info info) {
  std::array<napi_value, 20> few;
  std::size_t count = few.size();
  void* data = nullptr;
  napi_get_cb_info(env, info, &count, few.data(), nullptr, &data);
  const Binding& binding = *static_cast<const Binding*>(data);
  try {
    std::vector<napi_value> many;
    if (count > few.size()) {
      many.resize(count);
      napi_get_cb_info(env, info, &count, many.data(), nullptr, nullptr);
    }
    Call call(env, many.empty() ? few.data() : many.data(), count, Call::Mode::Immediate);
    if (binding.readsRegisters)
      call.takeNumbersFrom(binding.registers, static_cast<Int>(binding.registerCount));
    binding.routine(call);
    return outcomeOf(env, call.outputs(), binding);
  } catch (...) {
    return throwCurrentFailure(env);
  }
}

Napi::Value bind(const Napi::CallbackInfo& info) {
  const std::string name = info[0].As<Napi::String>();
  auto binding = std::make_unique<Binding>(Binding{findRoutine(name)});
  napi_value function = nullptr;
  napi_create_function(info.Env(), name.data(), name.size(), callRoutine, binding.get(), &function);
  Napi::Function result(info.Env(), function);
  if (info.Length() > 1) {
    const std::array<napi_value, 2> args{info[1], info[2]};
    Call call(info.Env(), args.data(), args.size(), Call::Mode::Immediate);
    const Array<double> registers = call.array<double>("registers");
    *binding = {binding->routine, registers.data, static_cast<std::size_t>(registers.length),
                call.flag("readsRegisters")};
    // The function keeps them alive.
    result.Set("registers", info[1]);
  }
  result.AddFinalizer([](Napi::Env, Binding* owned) { delete owned; }, binding.release());
  return result;
}

Napi::Value describeBackend(const Napi::CallbackInfo& info) {
  const BackendInfo backend = backendInfo();
  Napi::Object result = Napi::Object::New(info.Env());
  result.Set("library", backend.library);
  result.Set("version", backend.version);
  result.Set("kernel", backend.kernel);
  result.Set("hasAvx2", hasAvx2());
  const Napi::Array measures = Napi::Array::New(info.Env());
  for (const std::string& name : measuresInEffect()) measures.Set(measures.Length(), name);
  result.Set("measures", measures);
  return result;
}

// A JavaScript function that throws whatever `body` throws.
template <typename Result>
Napi::Function exported(Napi::Env env, Result (*body)(const Napi::CallbackInfo&)) {
  return Napi::Function::New(env, [body](const Napi::CallbackInfo& info) -> Result {
    try {
      return body(info);
    } catch (...) {
      throwCurrentFailure(info.Env());
      return Result();
    }
  });
}

Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  try {
    prepareProcess();
  } catch (...) {
    throwCurrentFailure(env);
    return exports;
  }
  exports.Set("bind", exported(env, bind));
  exports.Set("submit", exported(env, submit));
  exports.Set("cancel", exported(env, cancel));
  exports.Set("describeBackend", exported(env, describeBackend));
  exports.Set("createWeakSlots", exported(env, createWeakSlots));
  return exports;
}

}  // namespace
}  // namespace householder

using householder::initialize;
NODE_API_MODULE(householder, initialize)
