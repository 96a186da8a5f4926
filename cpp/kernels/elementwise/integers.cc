// The operations on the integer dtypes: plain loops, which the compiler vectorizes.
#include "kernels/elementwise/integers.h"

#include "kernels/arithmetic.h"
#include "kernels/elementwise/operations.h"
#include "simd/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/elementwise/integers.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace householder::HWY_NAMESPACE {
namespace {
using elementwise::Block;
using elementwise::map;
using elementwise::Op;
namespace integers = elementwise::integers;

template <typename T>
void applyAs(Op op, const Block& block) {
  // clang-format off
  switch (op) {
    case Op::Add: return map<T>(block, [](T x, T y) { return integers::add(x, y); });
    case Op::Sub: return map<T>(block, [](T x, T y) { return integers::sub(x, y); });
    case Op::Mul: return map<T>(block, [](T x, T y) { return integers::mul(x, y); });
    case Op::Div: return map<T>(block, [](T x, T y) { return integers::div(x, y); });
    case Op::Neg: return map<T>(block, [](T x, T) { return integers::sub(T{}, x); });
    case Op::Copy: return map<T>(block, [](T x, T) { return x; });
    case Op::Maximum: return map<T>(block, [](T x, T y) { return isLess(x, y) ? y : x; });
    case Op::Minimum: return map<T>(block, [](T x, T y) { return isLess(y, x) ? y : x; });
    default: elementwise::refuseOperation();
  }
  // clang-format on
}

}  // namespace

void applyIntegerOperation(DType dtype, Op op, const Block& block) {
  // clang-format off
  switch (dtype) {
    case DType::Int8: return applyAs<std::int8_t>(op, block);
    case DType::Int16: return applyAs<std::int16_t>(op, block);
    case DType::Int32: return applyAs<std::int32_t>(op, block);
    case DType::Int64: return applyAs<std::int64_t>(op, block);
    default: return applyAs<Int128>(op, block);
  }
  // clang-format on
}

}  // namespace householder::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace householder {
HWY_EXPORT(applyIntegerOperation);

void elementwise::applyToIntegers(DType dtype, Op op, const Block& block) {
  HWY_DYNAMIC_DISPATCH(applyIntegerOperation)(dtype, op, block);
}
}  // namespace householder
#endif
