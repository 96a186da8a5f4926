// Reads the arguments in routines/kernels/structure.ts that have a form of their own.
#pragma once

#include <string>
#include <vector>

#include "binding/call.h"

namespace householder {

// A matrix whose dtype is known only at run time. Its strides count elements.
struct AnyMatrix {
  DType dtype;
  const void* data;
  Int rows;
  Int cols;
  Int rowStride;
  Int colStride;
};

inline AnyMatrix anyMatrixArgument(Call& call, const char* name) {
  const DType dtype = call.dtype();
  AnyMatrix matrix{};
  withType(dtype, [&](auto zero) {
    const auto a = call.strided<decltype(zero)>(name);
    matrix = {dtype, a.data, a.rows, a.cols, a.rowStride, a.colStride};
  });
  return matrix;
}

// Where `count` of `bound` rows or columns lie; an empty array means all of them. The copy keeps
// the checked indices out of JavaScript's reach.
inline std::vector<Int> offsetsArgument(Call& call, const char* name, Int count, Int bound,
                                        Int stride) {
  const Array<double> indices = call.array<double>(name);
  if (count != (indices.length == 0 ? bound : indices.length)) {
    throw Failure::argument(std::string(name) + " must match the shape of the result");
  }
  std::vector<Int> offsets(indices.length);
  for (Int k = 0; k < indices.length; ++k) {
    const double index = indices.data[k];
    const bool isInside = index >= 0 && index < static_cast<double>(bound);
    if (!isInside) throw Failure::argument(std::string(name) + " holds an index out of range");
    offsets[k] = static_cast<Int>(index) * stride;
  }
  return offsets;
}

}  // namespace householder
