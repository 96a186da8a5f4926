#include "cluster/call.h"

#include <cmath>
#include <cstring>
#include <string>

namespace householder::cluster {
namespace {

constexpr Int kBlockCyclic = 1;

Failure refusal(const char* name, const std::string& wanted) {
  return Failure::argument(std::string(name) + " must be " + wanted);
}

Descriptor describe(Int rows, Int cols, Int blockRows, Int blockCols, Int firstCol, Int leading) {
  const std::array<Int, 9> fields = {
      kBlockCyclic, processes().context, rows, cols, blockRows, blockCols, 0, firstCol, leading};
  Descriptor descriptor{};
  std::transform(fields.begin(), fields.end(), descriptor.begin(),
                 [](Int field) { return static_cast<LapackInt>(field); });
  return descriptor;
}

}  // namespace

Descriptor pivotDescriptor(Int rows, Int blockSize) {
  const Processes& grid = processes();
  const Int leading = localRows(rows, blockSize) + blockSize;
  return describe(rows + blockSize * grid.rows, 1, blockSize, 1, grid.col, leading);
}

Call::Call(napi_env env, napi_callback_info info) : env_(env) {
  std::size_t count = 0;
  napi_get_cb_info(env, info, &count, nullptr, nullptr, &data_);
  args_.resize(count);
  napi_get_cb_info(env, info, &count, args_.data(), nullptr, nullptr);
}

napi_value Call::value() {
  if (next_ == args_.size()) throw Failure::argument("too few arguments");
  return args_[next_++];
}

double Call::number(const char* name) {
  double result = 0;
  if (napi_get_value_double(env_, value(), &result) != napi_ok) throw refusal(name, "a number");
  return result;
}

LapackInt Call::integer(const char* name, Int least, Int most) {
  const double given = number(name);
  const bool isInRange = given >= static_cast<double>(least) && given <= static_cast<double>(most);
  if (isInRange && given == std::floor(given)) return static_cast<LapackInt>(given);
  throw refusal(name, "an integer from " + std::to_string(least) + " to " + std::to_string(most));
}

char Call::letter(const char* name, const char* allowed) {
  char text[3] = "";
  std::size_t length = 0;
  napi_get_value_string_utf8(env_, value(), text, sizeof text, &length);
  if (length == 1 && text[0] != 0 && std::strchr(allowed, text[0]) != nullptr) return text[0];
  throw refusal(name, std::string("one of the letters ") + allowed);
}

std::pair<void*, Int> Call::bytes(const char* name) {
  auto type = napi_int8_array;
  std::size_t length = 0;
  void* data = nullptr;
  napi_get_typedarray_info(env_, value(), &type, &length, &data, nullptr, nullptr);
  if (type == napi_float64_array) return {data, 8 * static_cast<Int>(length)};
  if (type == napi_float32_array || type == napi_int32_array) {
    return {data, 4 * static_cast<Int>(length)};
  }
  throw refusal(name, "a Float64Array, Float32Array or Int32Array");
}

void* Call::typedArray(const char* name, napi_typedarray_type type, Int length, Int elementBytes) {
  const auto [data, byteLength] = bytes(name);
  auto given = napi_int8_array;
  napi_get_typedarray_info(env_, args_[next_ - 1], &given, nullptr, nullptr, nullptr, nullptr);
  if (given != type) throw refusal(name, "of the routine's precision");
  if (byteLength / elementBytes < length) {
    throw refusal(name, "at least " + std::to_string(length) + " elements long");
  }
  // A process that holds nothing must still pass an address.
  static Complex128 nothing;
  return byteLength == 0 ? &nothing : data;
}

std::pair<Descriptor, Int> Call::layout(const char* name, Int rows, Int cols, Int blockSize) {
  const Int height = localRows(rows, blockSize);
  const Int width = localCols(cols, blockSize);
  const Int leading = integer("the leading dimension", std::max<Int>(height, 1));
  if (leading * width > kMaxLapackInt) {
    throw Failure::limit(std::string(name) + " has 2^31 elements or more on one process");
  }
  const Int length = height == 0 || width == 0 ? 0 : leading * (width - 1) + height;
  return {describe(rows, cols, blockSize, blockSize, 0, leading), length};
}

void Call::callBack(napi_value function) {
  if (napi_call_function(env_, function, function, 0, nullptr, nullptr) != napi_ok) {
    throw PendingException{};
  }
}

LapackInt commonInfo(LapackInt info) {
  auto largest = static_cast<double>(info);
  largestOver('A', &largest, 1);
  const auto common = static_cast<LapackInt>(largest);
  if (common >= 0) return common;
  throw Failure::backend("ScaLAPACK refused an argument: info " + std::to_string(common));
}

}  // namespace householder::cluster
