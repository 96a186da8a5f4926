#include "binding/call.h"

#include <js_native_api.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <vector>

namespace householder {
namespace {

const char* arrayName(napi_typedarray_type type) {
  static constexpr const char* kNames[] = {"Int8Array",     "Uint8Array",    "Uint8ClampedArray",
                                           "Int16Array",    "Uint16Array",   "Int32Array",
                                           "Uint32Array",   "Float32Array",  "Float64Array",
                                           "BigInt64Array", "BigUint64Array"};
  return static_cast<std::size_t>(type) < std::size(kNames) ? kNames[type] : "typed array";
}

// Describes a value without calling any of its methods.
std::string describe(napi_env env, napi_value value) {
  napi_valuetype type = napi_undefined;
  if (value != nullptr) napi_typeof(env, value, &type);
  char text[32] = "";
  double number = 0;
  auto arrayType = static_cast<napi_typedarray_type>(15);
  switch (type) {
    case napi_undefined:
      return "undefined";
    case napi_null:
      return "null";
    case napi_number:
      napi_get_value_double(env, value, &number);
      std::snprintf(text, sizeof text, "%.16g", number);
      return text;
    case napi_string:
      napi_get_value_string_utf8(env, value, text, sizeof text, nullptr);
      return std::string("\"") + text + "\"";
    case napi_boolean:
      return "a boolean";
    case napi_bigint:
      return "a bigint";
    default:
      return napi_get_typedarray_info(env, value, &arrayType, nullptr, nullptr, nullptr, nullptr) ==
                     napi_ok
                 ? arrayName(arrayType)
                 : "another kind of value";
  }
}

// Out of line and free of strings, so that the readers below need no large stack frame.
[[noreturn, gnu::noinline]] void rejectWith(napi_env env, const char* name, const char* expected,
                                            const char* detail, napi_value got) {
  throw Failure::argument(std::string(name) + " must be " + expected + detail + ", got " +
                          describe(env, got));
}

}  // namespace

void Call::reject(const char* name, const std::string& expected, napi_value got) const {
  rejectWith(env_, name, expected.c_str(), "", got);
}

double Call::number(const char* name) {
  if (numbers_ != nullptr) return listedNumber();
  napi_value argument = value();
  double result = 0;
  if (napi_get_value_double(env_, argument, &result) != napi_ok)
    rejectWith(env_, name, "a number", "", argument);
  return result;
}

Int Call::integer(const char* name, Int least, Int most) {
  napi_value argument = nullptr;
  double given = NAN;
  if (numbers_ != nullptr) {
    given = listedNumber();
  } else {
    argument = value();
    napi_get_value_double(env_, argument, &given);
  }
  const bool fits = std::abs(given) <= static_cast<double>(kMaxSafe);
  const Int result = fits ? static_cast<Int>(given) : 0;
  if (result < least || result > most || static_cast<double>(result) != given) {
    rejectInteger(name, least, most, argument, given);
  }
  return result;
}

void Call::rejectInteger(const char* name, Int least, Int most, napi_value got,
                         double number) const {
  if (numbers_ != nullptr) napi_create_double(env_, number, &got);
  reject(name, "an integer from " + std::to_string(least) + " to " + std::to_string(most), got);
}

bool Call::flag(const char* name) {
  if (numbers_ != nullptr) return integer(name, 0, 1) == 1;
  napi_value argument = value();
  bool result = false;
  if (napi_get_value_bool(env_, argument, &result) != napi_ok) reject(name, "a boolean", argument);
  return result;
}

bool Call::isGiven(const char* name) {
  const bool result = flag(name);
  // Beside a list of numbers, an absent array keeps its place among the arguments.
  if (!result && numbers_ != nullptr) value();
  return result;
}

char Call::letter(const char* name, const char* allowed) {
  napi_value argument = value();
  char16_t text[3] = {};
  std::size_t length = 0;
  napi_get_value_string_utf16(env_, argument, text, std::size(text), &length);
  const int upper = text[0] >= 'a' && text[0] <= 'z' ? text[0] - 'a' + 'A' : text[0];
  for (const char* letter = allowed; length == 1 && *letter != 0; ++letter) {
    if (*letter == upper) return *letter;
  }
  rejectWith(env_, name, "one of the letters ", allowed, argument);
}

std::string Call::text(const char* name) {
  napi_value argument = value();
  char text[64] = "";
  if (napi_get_value_string_utf8(env_, argument, text, sizeof text, nullptr) != napi_ok) {
    reject(name, "a string", argument);
  }
  return text;
}

std::pair<void*, Int> Call::typedArray(const char* name, napi_typedarray_type expected) {
  napi_value argument = value();
  // Node-API leaves the type unset for arrays that it does not know, such as Float16Array.
  auto type = napi_uint8_clamped_array;
  std::size_t length = 0;
  void* data = nullptr;
  napi_get_typedarray_info(env_, argument, &type, &length, &data, nullptr, nullptr);
  if (type != expected) rejectWith(env_, name, "of type ", arrayName(expected), argument);
  return {data, static_cast<Int>(length)};
}

bool Call::skipNull() {
  napi_valuetype type = napi_undefined;
  if (hasMore()) napi_typeof(env_, args_[next_], &type);
  if (type == napi_null) ++next_;
  return type == napi_null;
}

bool Call::lastIsShared() const {
  napi_value buffer = nullptr;
  bool isPlain = true;
  napi_get_typedarray_info(env_, args_[next_ - 1], nullptr, nullptr, nullptr, &buffer, nullptr);
  if (buffer != nullptr) napi_is_arraybuffer(env_, buffer, &isPlain);
  return !isPlain;
}

void Call::runBytes(Int weight, const void* body, std::size_t size,
                    void (*invoke)(const void*, Outputs&)) {
  if (mode_ == Mode::Immediate) return runGuarded(weight, [&] { invoke(body, outputs_); });
  const auto* bytes = static_cast<const std::byte*>(body);
  run(weight, [invoke, copy = std::vector<std::byte>(bytes, bytes + size)](Outputs& outputs) {
    invoke(copy.data(), outputs);
  });
}

[[gnu::flatten]] Call::Layout Call::layout(const char* name, Int length) {
  Layout at{};
  at.offset = wideInteger("offset");
  at.rows = wideInteger("rows");
  at.cols = wideInteger("cols");
  at.rowStride = wideInteger("rowStride", -kMaxSafe);
  at.colStride = wideInteger("colStride", -kMaxSafe);
  if (at.rows == 0 || at.cols == 0) {
    at.offset = 0;
    return at;
  }
  // Doubles cannot overflow here, and are exact wherever the answer is in doubt.
  const auto real = [](Int value) { return static_cast<double>(value); };
  const double down = real(at.rows - 1) * real(at.rowStride);
  const double across = real(at.cols - 1) * real(at.colStride);
  const double first = real(at.offset) + std::min(down, 0.0) + std::min(across, 0.0);
  const double last = real(at.offset) + std::max(down, 0.0) + std::max(across, 0.0);
  if (first < 0 || last >= real(length) || real(at.rows) * real(at.cols) > real(kMaxSafe)) {
    throw Failure::argument(std::string(name) + " reaches outside its array");
  }
  return at;
}

}  // namespace householder
