// One call from JavaScript: reads and checks the arguments in order, then runs or stores the work.
#pragma once

#include <js_native_api_types.h>

#include <cmath>
#include <cstddef>
#include <functional>
#include <string>
#include <utility>

#include "base/failure.h"
#include "base/matrix.h"
#include "base/scalar.h"
#include "base/types.h"
#include "binding/guard.h"
#include "binding/outputs.h"

namespace householder {

// The contents of a typed array, counted in elements of T.
template <typename T>
struct Array {
  const char* name;
  T* data;
  Int length;
};

// Checked work that can run later, on any thread.
struct Work {
  std::function<void(Outputs&)> body;
  // How many elements the work touches: a rough measure of its time.
  Int weight = 0;
};

// Reading an argument never runs JavaScript, so no buffer can change between check and use.
class Call {
 public:
  enum class Mode { Immediate, Deferred };

  Call(napi_env env, const napi_value* args, std::size_t count, Mode mode)
      : env_(env), args_(args), count_(count), mode_(mode) {}

  // From now on numbers and flags come from this list, and only arrays from the arguments.
  void takeNumbersFrom(const double* numbers, Int count) {
    numbers_ = numbers;
    numbersEnd_ = numbers + count;
  }

  napi_env env() const { return env_; }
  bool hasMore() const { return next_ < count_; }
  // The next argument unchecked, or null when none is left.
  napi_value value() { return hasMore() ? args_[next_++] : nullptr; }

  double number(const char* name);
  Int integer(const char* name, Int least = -kMaxLapackInt, Int most = kMaxLapackInt);
  // A size, offset or stride of one of our own kernels, which may exceed 32 bits.
  Int wideInteger(const char* name, Int least = 0) { return integer(name, least, kMaxSafe); }
  bool flag(const char* name);
  // Reads the flag before an optional array.
  bool isGiven(const char* name);
  // One of the `allowed` upper-case letters, given in either case.
  char letter(const char* name, const char* allowed);
  std::string text(const char* name);
  DType dtype() { return static_cast<DType>(integer("dtype", 0, static_cast<Int>(DType::Int128))); }
  DType floatDType() {
    return static_cast<DType>(integer("dtype", 0, static_cast<Int>(DType::Complex128)));
  }

  // A floating scalar. A complex one arrives as two numbers.
  template <typename T>
  T scalar(const char* name) {
    const auto real = static_cast<Lane<T>>(number(name));
    if constexpr (kIsComplex<T>) {
      return {real, static_cast<Lane<T>>(number(name))};
    } else {
      return real;
    }
  }

  template <typename T>
  Array<T> array(const char* name) {
    constexpr Int kLanes = std::is_same_v<T, Lane<T>> ? 1 : 2;
    const auto [data, length] = typedArray(name, arrayType<Lane<T>>());
    return {name, static_cast<T*>(data), length / kLanes};
  }

  // As `array`, but null stands for an empty one.
  template <typename T>
  Array<T> optionalArray(const char* name) {
    return skipNull() ? Array<T>{name, nullptr, 0} : array<T>(name);
  }

  // Whether the array that was read last lies in a SharedArrayBuffer.
  bool lastIsShared() const;

  // Reads array, offset, rows, cols, rowStride and colStride, as a `view` argument passes them.
  template <typename T>
  Strided<T> strided(const char* name) {
    const Array<T> whole = array<T>(name);
    const Layout at = layout(name, whole.length);
    return {whole.data + at.offset, at.rows, at.cols, at.rowStride, at.colStride};
  }

  // Ends every routine. `body` takes Outputs&, captures by value and must not use Node-API.
  template <typename Body>
  void run(Int weight, Body body) {
    if (mode_ == Mode::Deferred) {
      work_ = {std::move(body), weight};
    } else {
      runGuarded(weight, [&] { body(outputs_); });
    }
  }

  // As `run`, for a body that can be copied as bytes. It compiles several times faster, which
  // counts in the hundreds of generated routines.
  template <typename Body>
  void runPlain(Int weight, const Body& body) {
    static_assert(std::is_trivially_copyable_v<Body> && alignof(Body) <= alignof(std::max_align_t));
    runBytes(weight, &body, sizeof body,
             [](const void* bytes, Outputs& out) { (*static_cast<const Body*>(bytes))(out); });
  }

  Work takeWork() { return std::move(work_); }
  const Outputs& outputs() const { return outputs_; }

 private:
  static constexpr Int kMaxSafe = (Int{1} << 53) - 1;

  struct Layout {
    Int offset, rows, cols, rowStride, colStride;
  };

  template <typename L>
  static constexpr napi_typedarray_type arrayType() {
    if constexpr (std::is_same_v<L, float>) return napi_float32_array;
    if constexpr (std::is_same_v<L, double>) return napi_float64_array;
    if constexpr (std::is_same_v<L, std::uint8_t>) return napi_uint8_array;
    if constexpr (std::is_same_v<L, std::int8_t>) return napi_int8_array;
    if constexpr (std::is_same_v<L, std::int16_t>) return napi_int16_array;
    if constexpr (std::is_same_v<L, std::int32_t>) return napi_int32_array;
    return napi_bigint64_array;
  }

  void runBytes(Int weight, const void* body, std::size_t size,
                void (*invoke)(const void*, Outputs&));
  double listedNumber() { return numbers_ < numbersEnd_ ? *numbers_++ : NAN; }
  bool skipNull();
  std::pair<void*, Int> typedArray(const char* name, napi_typedarray_type expected);
  Layout layout(const char* name, Int length);
  [[noreturn, gnu::noinline]] void rejectInteger(const char* name, Int least, Int most,
                                                 napi_value got, double number) const;
  [[noreturn]] void reject(const char* name, const std::string& expected, napi_value got) const;

  napi_env env_;
  const napi_value* args_;
  std::size_t count_;
  std::size_t next_ = 0;
  const double* numbers_ = nullptr;
  const double* numbersEnd_ = nullptr;
  Mode mode_;
  Work work_;
  Outputs outputs_;
};

}  // namespace householder
