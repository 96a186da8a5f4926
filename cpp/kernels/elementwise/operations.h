// The operations of an elementwise program, each applied to one block of elements.
#pragma once

#include <hwy/base.h>

#include <array>
#include <cstddef>

#include "base/failure.h"
#include "base/types.h"

namespace householder::elementwise {

// The order matches lib/ops/elementwise/operations.ts. Those from Sqrt on are the slow ones.
// clang-format off
enum class Op {
  Add, Sub, Mul, Div, Neg, Copy, MulReal, DivReal,
  Abs, Ceil, Clamp, Copysign, Floor, Maximum, Minimum, MulAdd, Round, RoundTiesEven, Signum, Trunc,
  Sqrt, Acos, Acosh, Asin, Asinh, Atan, Atan2, Atanh, Cbrt, Cos, Cosh, DivEuclid, Exp, Exp2, ExpM1,
  Gamma, Hypot, Ln, Ln1p, Log10, Log2, NextUp, Pow, RemEuclid, Sin, Sinh, Tan, Tanh,
  Count
};
// clang-format on

constexpr int operandCount(Op op) {
  // clang-format off
  switch (op) {
    case Op::Clamp: case Op::MulAdd:
      return 3;
    case Op::Add: case Op::Sub: case Op::Mul: case Op::Div: case Op::MulReal: case Op::DivReal:
    case Op::Copysign: case Op::Atan2: case Op::DivEuclid: case Op::Hypot: case Op::Pow:
    case Op::RemEuclid: case Op::Maximum: case Op::Minimum:
      return 2;
    default:
      return 1;
  }
  // clang-format on
}

// The widest vector.
constexpr Int kVectorBytes = 64;

// Columns of contiguous elements, `pitch` bytes apart.
struct Operand {
  std::byte* data;
  Int pitch;
  // Each column is one element, which stands for all of its rows. Only for real floats.
  bool isRepeated;

  template <typename T>
  T* column(Int j) const {
    return reinterpret_cast<T*>(data + j * pitch);
  }
};

// `out` may be one of the operands, and all three can be read.
struct Block {
  Operand out;
  std::array<Operand, 3> operands;
  Int rows;
  Int cols;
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
  for (Int j = 0; j < block.cols; ++j) {
    const T* a = block.operands[0].column<T>(j);
    const T* b = block.operands[1].column<T>(j);
    T* out = block.out.column<T>(j);
    for (Int i = 0; i < block.rows; ++i) out[i] = static_cast<T>(function(a[i], b[i]));
  }
}

[[noreturn]] inline void refuseOperation() {
  throw Failure::argument("the dtype lacks an operation of the program");
}

}  // namespace householder::elementwise
