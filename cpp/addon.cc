// The module's exports. lib/native/addon.ts declares their types.
#include <napi.h>

#include <array>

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

// The path of every synchronous call. It uses the C API, which costs a few nanoseconds less.
napi_value callRoutine(napi_env env, napi_callback_info info) {
  std::array<napi_value, 20> few;
  std::size_t count = few.size();
  void* routine = nullptr;
  napi_get_cb_info(env, info, &count, few.data(), nullptr, &routine);
  try {
    std::vector<napi_value> many;
    if (count > few.size()) {
      many.resize(count);
      napi_get_cb_info(env, info, &count, many.data(), nullptr, nullptr);
    }
    Call call(env, many.empty() ? few.data() : many.data(), count, Call::Mode::Immediate);
    reinterpret_cast<Routine>(routine)(call);
    return call.outputs().size() == 0 ? nullptr : toValue(env, call.outputs());
  } catch (...) {
    return throwCurrentFailure(env);
  }
}

Napi::Value bind(const Napi::CallbackInfo& info) {
  const std::string name = info[0].As<Napi::String>();
  napi_value function = nullptr;
  napi_create_function(info.Env(), name.data(), name.size(), callRoutine,
                       reinterpret_cast<void*>(findRoutine(name)), &function);
  return {info.Env(), function};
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
