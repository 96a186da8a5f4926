// Makes a checked program of each kind of call, and runs it.
#include "generated/kernels/apply_to_pair.h"
#include "generated/kernels/apply_with_numbers.h"
#include "generated/kernels/run_program.h"

namespace householder::elementwise {
namespace {

template <typename T>
constexpr DType dtypeOf() {
  if constexpr (kIsComplex<T>) return sizeof(T) == 8 ? DType::Complex64 : DType::Complex128;
  if constexpr (std::is_floating_point_v<T>)
    return sizeof(T) == 4 ? DType::Float32 : DType::Float64;
  if (sizeof(T) <= 2) return sizeof(T) == 1 ? DType::Int8 : DType::Int16;
  return sizeof(T) == 4 ? DType::Int32 : sizeof(T) == 8 ? DType::Int64 : DType::Int128;
}

template <typename T>
Matrix constantAt(T* value) {
  return inputOf(Strided<T>{value, 1, 1, 1});
}

template <typename T>
void applyOne(Op op, const Strided<T>& out, Matrix a, Matrix b, Matrix c) {
  if (out.size() == 0) return;
  const Instruction instruction{op, 0, {Source{1, false}, Source{2, false}, Source{3, false}}};
  std::array<Matrix, 4> matrices{resultOf(out), a, b, c};
  const Span<Matrix> used{matrices.data(), 1 + operandCount(op)};
  evaluate({dtypeOf<T>(), sizeof(T), out.rows, out.cols, 1, {&instruction, 1}, used});
}

Int checked(Int index, Int count) {
  if (index < 0 || index >= count) throw Failure::argument("the code has an index out of range");
  return index;
}

// The matrices are the result, the constants, then the inputs.
std::vector<Instruction> decode(const std::int32_t* code, Int count, Int registers, Int constants,
                                Int inputs) {
  enum class Kind { Register, Input, Constant, Count };
  const auto source = [&](Int word) -> Source {
    constexpr Int kKinds = static_cast<Int>(Kind::Count);
    const Int index = word / kKinds;
    switch (static_cast<Kind>(word % kKinds)) {
      case Kind::Input:
        return {1 + constants + checked(index, inputs), false};
      case Kind::Constant:
        return {1 + checked(index, constants), false};
      default:
        return {checked(index, registers), true};
    }
  };
  std::vector<Instruction> instructions;
  instructions.reserve(count);
  for (Int i = 0; i < count; ++i) {
    const std::int32_t* words = code + i * kInstructionLength;
    instructions.push_back({static_cast<Op>(checked(words[0], static_cast<Int>(Op::Count))),
                            checked(words[1], registers),
                            {source(words[2]), source(words[3]), source(words[4])}});
  }
  return instructions;
}

}  // namespace

template <typename T>
void applyToPair(const ApplyToPairArgs<T>& args) {
  applyOne(args.operation, args.out, inputOf(args.a), inputOf(args.b), inputOf(args.b));
}

template <typename T>
void applyWithNumbers(const ApplyWithNumbersArgs<T>& args) {
  T p = static_cast<T>(args.p);
  T q = static_cast<T>(args.q);
  Matrix first = inputOf(args.a);
  Matrix second = constantAt(&p);
  if (args.isReversed) std::swap(first, second);
  applyOne(args.operation, args.out, first, second, constantAt(&q));
}

template <typename T>
RunProgramResult runProgram(const RunProgramArgs<T>& args) {
  const Int constants = args.constants.rows;
  const auto inputs = static_cast<Int>(args.inputs.size());
  const auto instructions = decode(args.code, args.instructions, args.registers, constants, inputs);
  std::vector<Matrix> matrices;
  matrices.reserve(1 + constants + inputs);
  matrices.push_back(resultOf(args.out, args.outIsConjugated));
  for (Int i = 0; i < constants; ++i) matrices.push_back(constantAt(&args.constants(i, 0)));
  matrices.insert(matrices.end(), args.inputs.begin(), args.inputs.end());
  const Span<const Instruction> code{instructions.data(), args.instructions};
  const Span<Matrix> all{matrices.data(), 1 + constants + inputs};
  const auto run = args.isSummed ? sum : evaluate;
  try {
    run({dtypeOf<T>(), sizeof(T), args.rows, args.cols, args.registers, code, all});
    return {false};
  } catch (const DivisionByZero&) {
    return {true};
  }
}

}  // namespace householder::elementwise
