// Numbered weak references. Unlike a WeakRef, they clear in the middle of a synchronous loop.
#pragma once

#include <napi.h>

namespace householder {

// Returns `{ watch(slot, object), isAlive(slot) }`. Slots are first used in order, from 0.
Napi::Value createWeakSlots(const Napi::CallbackInfo& info);

}  // namespace householder
