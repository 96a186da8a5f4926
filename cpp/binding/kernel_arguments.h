// What the generated entry of one of our own kernels uses to read and check its arguments.
#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>

#include "binding/call.h"

namespace householder {

[[noreturn]] void rejectSize(const char* what, const char* relation, Int wanted, Int size);

inline void requireSize(const char* what, Int size, Int wanted) {
  if (size != wanted) rejectSize(what, " must number ", wanted, size);
}

// Calls `body` with a zero of the next argument's dtype, which must be float32 or float64.
template <typename Body>
void withRealType(Call& call, Body&& body) {
  const auto dtype = static_cast<DType>(call.integer("dtype", 0, static_cast<Int>(DType::Float64)));
  dtype == DType::Float32 ? body(float{}) : body(double{});
}

template <typename T>
Dense<T> columnMajorArgument(Call& call, const char* name) {
  Strided<T> a = call.strided<T>(name);
  if (a.rows <= 1 || a.cols == 0) a.rowStride = 1;
  if (a.cols <= 1 || a.rows == 0) a.colStride = std::max<Int>(a.rows, 1);
  if (a.rowStride != 1 || a.colStride < a.rows) {
    throw Failure::argument(std::string(name) + " must be column-major");
  }
  if (std::max(a.cols, a.colStride) > kMaxLapackInt) {
    throw Failure::limit(std::string(name) + " exceeds LAPACK's 32-bit limit");
  }
  return {a.data, a.rows, a.cols, a.colStride};
}

template <typename T>
T* contiguousArgument(Call& call, const char* name, Int length) {
  const Array<T> array = call.array<T>(name);
  const Int offset = call.integer("offset", 0, array.length);
  const Int rest = array.length - offset;
  if (rest < length) rejectSize(name, " must have a length of at least ", length, rest);
  return array.data + offset;
}

inline std::int32_t* int32Argument(Call& call, const char* name, Int length) {
  const Array<std::int32_t> array = call.array<std::int32_t>(name);
  if (array.length < length) {
    rejectSize(name, " must have a length of at least ", length, array.length);
  }
  return array.data;
}

}  // namespace householder
