#include "binding/weak_slots.h"

#include <array>
#include <cstdint>
#include <memory>
#include <new>
#include <vector>

namespace householder {
namespace {

struct Slots {
  napi_env env;
  std::vector<napi_ref> references;
};

// These two run for every result, so they use the C API.
struct SlotCall {
  SlotCall(napi_env env, napi_callback_info info) {
    std::size_t count = args.size();
    void* data = nullptr;
    napi_get_cb_info(env, info, &count, args.data(), nullptr, &data);
    references = &static_cast<Slots*>(data)->references;
    napi_get_value_uint32(env, args[0], &slot);
  }

  std::array<napi_value, 2> args{};
  std::vector<napi_ref>* references;
  std::uint32_t slot = UINT32_MAX;
};

napi_value watch(napi_env env, napi_callback_info info) {
  const SlotCall call(env, info);
  std::vector<napi_ref>& references = *call.references;
  try {
    if (call.slot == references.size()) references.push_back(nullptr);
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
  if (call.slot >= references.size()) return nullptr;
  napi_ref& reference = references[call.slot];
  if (reference != nullptr) napi_delete_reference(env, reference);
  if (napi_create_reference(env, call.args[1], 0, &reference) != napi_ok) reference = nullptr;
  return nullptr;
}

// A slot that could not be set counts as alive, so that its memory is never reused.
napi_value isAlive(napi_env env, napi_callback_info info) {
  const SlotCall call(env, info);
  napi_ref reference =
      call.slot < call.references->size() ? (*call.references)[call.slot] : nullptr;
  napi_value target = nullptr;
  const bool isDead = reference != nullptr &&
                      napi_get_reference_value(env, reference, &target) == napi_ok &&
                      target == nullptr;
  napi_value result = nullptr;
  napi_get_boolean(env, !isDead, &result);
  return result;
}

void destroy(Slots* slots) {
  const std::unique_ptr<Slots> owned(slots);
  for (napi_ref reference : slots->references) {
    if (reference != nullptr) napi_delete_reference(slots->env, reference);
  }
}

}  // namespace

Napi::Value createWeakSlots(const Napi::CallbackInfo& info) {
  Napi::Env env = info.Env();
  auto* slots = new Slots{env, {}};
  env.AddCleanupHook(destroy, slots);
  Napi::Object result = Napi::Object::New(env);
  for (const auto& [name, body] : {std::pair("watch", &watch), std::pair("isAlive", &isAlive)}) {
    napi_value function = nullptr;
    napi_create_function(env, name, NAPI_AUTO_LENGTH, body, slots, &function);
    result.Set(name, function);
  }
  return result;
}

}  // namespace householder
