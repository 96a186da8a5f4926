// Reads and checks a call's arguments, in order. It uses Node-API's C interface alone, since it is
// compiled where the package is installed.
#pragma once

#include <js_native_api.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>
#include <utility>
#include <vector>

#include "base/failure.h"
#include "cluster/processes.h"

namespace householder::cluster {

using Descriptor = std::array<LapackInt, 9>;

// This process's part of a block-cyclic matrix, and ScaLAPACK's description of the whole.
template <typename T>
struct Distributed {
  T* data;
  Descriptor descriptor;
};

// Describes pivots for so many rows, of which each column of the grid has a copy.
Descriptor pivotDescriptor(Int rows, Int blockSize);

// Unwinds the stack while a JavaScript exception is pending.
struct PendingException {};

class Call {
 public:
  Call(napi_env env, napi_callback_info info);

  napi_env env() const { return env_; }
  // What was given when the function was made.
  void* data() const { return data_; }

  napi_value value();
  double number(const char* name);
  LapackInt integer(const char* name, Int least, Int most = kMaxLapackInt);
  char letter(const char* name, const char* allowed);

  // A typed array of any type, as its bytes.
  std::pair<void*, Int> bytes(const char* name);

  // A typed array that holds at least `length` elements.
  template <typename T>
  T* array(const char* name, Int length) {
    constexpr auto kType = std::is_same_v<Lane<T>, float>    ? napi_float32_array
                           : std::is_same_v<Lane<T>, double> ? napi_float64_array
                                                             : napi_int32_array;
    return static_cast<T*>(typedArray(name, kType, length, sizeof(T)));
  }

  // The typed array and the leading dimension of this process's part of a rows×cols matrix.
  template <typename T>
  Distributed<T> matrix(const char* name, Int rows, Int cols, Int blockSize) {
    const auto [descriptor, length] = layout(name, rows, cols, blockSize);
    return {array<T>(name, length), descriptor};
  }

  // Calls a JavaScript function, and throws PendingException if that throws.
  void callBack(napi_value function);

 private:
  void* typedArray(const char* name, napi_typedarray_type type, Int length, Int elementBytes);
  std::pair<Descriptor, Int> layout(const char* name, Int rows, Int cols, Int blockSize);

  napi_env env_;
  void* data_ = nullptr;
  std::vector<napi_value> args_;
  std::size_t next_ = 0;
};

// A work array. Until it is allocated, it stands for a query of its length.
template <typename T>
class Workspace {
 public:
  T* data() { return memory_ ? static_cast<T*>(memory_.get()) : &answer_; }
  LapackInt length() const { return length_; }

  void allocate(Int least) {
    // A query in single precision may have rounded its answer down.
    const auto asked = static_cast<Int>(std::real(answer_) * 1.000001) + 1;
    const Int length = std::max({asked, least, Int{1}});
    if (length > kMaxLapackInt) {
      throw Failure::limit("the workspace exceeds ScaLAPACK's 32-bit integers; use more processes");
    }
    memory_.reset(std::calloc(length, sizeof(T)));
    if (!memory_) throw std::bad_alloc();
    length_ = static_cast<LapackInt>(length);
  }

 private:
  T answer_{};
  LapackInt length_ = -1;
  std::unique_ptr<void, void (*)(void*)> memory_{nullptr, std::free};
};

// The `info` of largest magnitude on any process. Throws if it is negative.
LapackInt commonInfo(LapackInt info);

// A function of the addon, which returns a number.
struct Entry {
  const char* name;
  double (*run)(Call& call);
};

// Generated from routines/scalapack/.
std::vector<Entry> routines();

}  // namespace householder::cluster
