#include "binding/values.h"

namespace householder {

std::vector<napi_value> elementsOf(napi_env env, napi_value array) {
  constexpr std::uint32_t kMostElements = 1U << 22U;
  std::uint32_t length = 0;
  if (napi_get_array_length(env, array, &length) != napi_ok || length > kMostElements) {
    throw Failure::argument("expected an array of arguments");
  }
  std::vector<napi_value> elements(length);
  for (std::uint32_t i = 0; i < length; ++i) {
    if (napi_get_element(env, array, i, &elements[i]) != napi_ok) {
      throw Failure::argument("an argument could not be read");
    }
  }
  return elements;
}

napi_value toValue(napi_env env, const Outputs& outputs) {
  napi_value result = nullptr;
  if (outputs.size() == 0) {
    napi_get_undefined(env, &result);
  } else if (outputs.size() == 1) {
    napi_create_double(env, outputs[0], &result);
  } else {
    napi_create_array_with_length(env, outputs.size(), &result);
    for (std::uint32_t i = 0; i < outputs.size(); ++i) {
      napi_value element = nullptr;
      napi_create_double(env, outputs[i], &element);
      napi_set_element(env, result, i, element);
    }
  }
  return result;
}

napi_value toValue(napi_env env, const Failure& failure) {
  napi_value code = nullptr;
  napi_value message = nullptr;
  napi_value error = nullptr;
  napi_create_string_utf8(env, failure.code(), NAPI_AUTO_LENGTH, &code);
  napi_create_string_utf8(env, failure.what(), NAPI_AUTO_LENGTH, &message);
  napi_create_error(env, code, message, &error);
  return error;
}

}  // namespace householder
