// The operations on the complex and integer dtypes: plain loops, which the compiler vectorizes.
#include "kernels/elementwise/complexes.h"
#include "kernels/elementwise/integers.h"
#include "kernels/elementwise/operations.h"
#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/elementwise/others.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace householder::HWY_NAMESPACE {
namespace {
using elementwise::Block;
using elementwise::Op;
namespace complexes = elementwise::complexes;
namespace integers = elementwise::integers;

template <typename T, typename Function>
void map(const Block block, Function function) {
  const T* a = static_cast<const T*>(block.a);
  const T* b = static_cast<const T*>(block.b);
  T* out = static_cast<T*>(block.out);
  for (Int i = 0; i < block.count; ++i) out[i] = static_cast<T>(function(a[i], b[i]));
}

template <typename T>
void applyToIntegers(Op op, const Block& block) {
  // clang-format off
  switch (op) {
    case Op::Add: return map<T>(block, [](T x, T y) { return integers::add(x, y); });
    case Op::Sub: return map<T>(block, [](T x, T y) { return integers::sub(x, y); });
    case Op::Mul: return map<T>(block, [](T x, T y) { return integers::mul(x, y); });
    case Op::Div: return map<T>(block, [](T x, T y) { return integers::div(x, y); });
    case Op::Neg: return map<T>(block, [](T x, T) { return integers::sub(T{}, x); });
    case Op::Copy: return map<T>(block, [](T x, T) { return x; });
    default: elementwise::refuseOperation();
  }
  // clang-format on
}

// Both precisions compute in double, and round once for each operation.
template <typename T>
void applyToComplexes(DType real, Op op, const Block& block) {
  using Z = Complex128;
  const auto mul = [](Z z, Z w) {
    return Z{z.real() * w.real() - z.imag() * w.imag(), z.real() * w.imag() + z.imag() * w.real()};
  };
  // clang-format off
  switch (op) {
    case Op::Add: case Op::Sub: case Op::Neg: case Op::Copy:
      return applyToReals(real, op, {block.out, block.a, block.b, block.c, 2 * block.count});
    case Op::Mul: return map<T>(block, mul);
    case Op::Div: return map<T>(block, complexes::div);
    case Op::MulReal: return map<T>(block, [](T z, T w) { return z * w.real(); });
    case Op::DivReal: return map<T>(block, [](T z, T w) { return z / w.real(); });
    case Op::Sqrt: return map<T>(block, [](Z z, Z) { return complexes::sqrt(z); });
    case Op::Exp: return map<T>(block, [](Z z, Z) { return complexes::exp(z); });
    case Op::Ln: return map<T>(block, [](Z z, Z) { return complexes::ln(z); });
    case Op::Sin: return map<T>(block, [](Z z, Z) { return complexes::sin(z); });
    case Op::Cos: return map<T>(block, [](Z z, Z) { return complexes::cos(z); });
    case Op::Pow: return map<T>(block, [](Z z, Z p) { return complexes::pow(z, p.real()); });
    default: elementwise::refuseOperation();
  }
  // clang-format on
}

}  // namespace

void applyOtherOperation(DType dtype, Op op, const Block& block) {
  // clang-format off
  switch (dtype) {
    case DType::Complex64: return applyToComplexes<Complex64>(DType::Float32, op, block);
    case DType::Complex128: return applyToComplexes<Complex128>(DType::Float64, op, block);
    case DType::Int8: return applyToIntegers<std::int8_t>(op, block);
    case DType::Int16: return applyToIntegers<std::int16_t>(op, block);
    case DType::Int32: return applyToIntegers<std::int32_t>(op, block);
    case DType::Int64: return applyToIntegers<std::int64_t>(op, block);
    default: return applyToIntegers<Int128>(op, block);
  }
  // clang-format on
}

}  // namespace householder::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace householder {
HWY_EXPORT(applyOtherOperation);

void elementwise::applyToOthers(DType dtype, Op op, const Block& block) {
  HWY_DYNAMIC_DISPATCH(applyOtherOperation)(dtype, op, block);
}
}  // namespace householder
#endif
