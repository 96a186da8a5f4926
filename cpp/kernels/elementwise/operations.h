// The operations of an elementwise program, each applied to one block of elements.
#pragma once

#include <hwy/base.h>

#include "base/failure.h"
#include "base/types.h"

namespace householder::elementwise {

// The order matches lib/ops/elementwise/operations.ts. Those from Sqrt on are the slow ones.
// clang-format off
enum class Op {
  Add, Sub, Mul, Div, Neg, Copy, MulReal, DivReal,
  Abs, Ceil, Clamp, Copysign, Floor, MulAdd, Round, RoundTiesEven, Signum, Trunc,
  Sqrt, Acos, Acosh, Asin, Asinh, Atan, Atan2, Atanh, Cbrt, Cos, Cosh, DivEuclid, Exp, Exp2, ExpM1,
  Gamma, Hypot, Ln, Ln1p, Log10, Log2, NextUp, Pow, RemEuclid, Sin, Sinh, Tan, Tanh,
  Count
};
// clang-format on

// The widest vector. A kernel may round a block's length up to a multiple of this.
constexpr Int kVectorBytes = 64;

// Contiguous elements. `out` may be one of the operands, and all three can be read.
struct Block {
  void* out;
  const void* a;
  const void* b;
  const void* c;
  Int count;
};

// Thrown by an integer division.
struct DivisionByZero {};

void applyToReals(DType dtype, Op op, const Block& block);
void applyToComplexes(DType dtype, Op op, const Block& block);
void applyToIntegers(DType dtype, Op op, const Block& block);

inline void apply(DType dtype, Op op, const Block& block) {
  if (dtype <= DType::Float64) return applyToReals(dtype, op, block);
  if (dtype <= DType::Complex128) return applyToComplexes(dtype, op, block);
  applyToIntegers(dtype, op, block);
}

// Applies a function of two elements. Inlining gives the loop its caller's instruction set.
template <typename T, typename Function>
HWY_INLINE void map(const Block block, Function function) {
  const T* a = static_cast<const T*>(block.a);
  const T* b = static_cast<const T*>(block.b);
  T* out = static_cast<T*>(block.out);
  for (Int i = 0; i < block.count; ++i) out[i] = static_cast<T>(function(a[i], b[i]));
}

[[noreturn]] inline void refuseOperation() {
  throw Failure::argument("the dtype lacks an operation of the program");
}

}  // namespace householder::elementwise
