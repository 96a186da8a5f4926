// Conversions between JavaScript values and the addon's calls.
#pragma once

#include <js_native_api.h>

#include <vector>

#include "binding/call.h"

namespace householder {

// The elements of an array. Getters run here, before any buffer is looked at.
std::vector<napi_value> elementsOf(napi_env env, napi_value array);

napi_value toValue(napi_env env, const Outputs& outputs);

// An Error whose `code` tells lib/native which class to throw.
napi_value toValue(napi_env env, const Failure& failure);

}  // namespace householder
