// The least that a binding of dgemm can do, to measure what the checks cost. Never shipped.
#include <node_api.h>

#include <array>
#include <cstddef>

extern "C" void dgemm_(const char&, const char&, const int&, const int&, const int&, const double&,
                       const double*, const int&, const double*, const int&, const double&, double*,
                       const int&, std::size_t, std::size_t);

namespace {

napi_value dgemm(napi_env env, napi_callback_info info) {
  std::array<napi_value, 13> args;
  std::size_t count = args.size();
  napi_get_cb_info(env, info, &count, args.data(), nullptr, nullptr);
  const auto letter = [&](int i) {
    char text[2] = "";
    napi_get_value_string_latin1(env, args[i], text, sizeof text, nullptr);
    return text[0];
  };
  const auto integer = [&](int i) {
    int value = 0;
    napi_get_value_int32(env, args[i], &value);
    return value;
  };
  const auto number = [&](int i) {
    double value = 0;
    napi_get_value_double(env, args[i], &value);
    return value;
  };
  const auto array = [&](int i) {
    void* data = nullptr;
    napi_get_typedarray_info(env, args[i], nullptr, nullptr, &data, nullptr, nullptr);
    return static_cast<double*>(data);
  };
  dgemm_(letter(0), letter(1), integer(2), integer(3), integer(4), number(5), array(6), integer(7),
         array(8), integer(9), number(10), array(11), integer(12), 1, 1);
  return nullptr;
}

}  // namespace

NAPI_MODULE_INIT() {
  napi_value function = nullptr;
  napi_create_function(env, "dgemm", NAPI_AUTO_LENGTH, dgemm, nullptr, &function);
  napi_set_named_property(env, exports, "dgemm", function);
  return exports;
}
