// Reads and checks an elementwise program: see lib/ops/elementwise/native.ts.
#include <algorithm>
#include <cstdlib>
#include <utility>

#include "binding/registry.h"
#include "kernels/elementwise/program.h"

namespace householder::elementwise {
namespace {

// How a matrix's elements stand for the program's.
enum class Form { Plain, Conjugated, Real };
enum class SourceKind { Register, Input, Constant, Count };
constexpr Int kInstructionLength = 5;

template <typename T, typename Stored, bool kConjugated>
void gather(const Matrix& matrix, const Tile& tile, void* block) {
  const Int step = matrix.rowStride;
  const Int rows = tile.rows;
  const auto convert = [](Stored value) { return T(kConjugated ? conjugate(value) : value); };
  for (Int j = 0; j < tile.cols; ++j) {
    const Stored* from = static_cast<const Stored*>(matrix.data) + tile.top * step +
                         (tile.left + j) * matrix.colStride;
    T* to = static_cast<T*>(block) + j * rows;
    if (step == 0) {
      std::fill_n(to, rows, convert(*from));
    } else if (step == 1) {
      std::transform(from, from + rows, to, convert);
    } else {
      for (Int i = 0; i < rows; ++i) to[i] = convert(from[i * step]);
    }
  }
}

template <typename T, bool kConjugated>
void scatter(const Matrix& matrix, const Tile& tile, void* block) {
  const Int step = matrix.rowStride;
  const Int rows = tile.rows;
  for (Int j = 0; j < tile.cols; ++j) {
    const T* from = static_cast<const T*>(block) + j * rows;
    T* to = static_cast<T*>(matrix.data) + tile.top * step + (tile.left + j) * matrix.colStride;
    for (Int i = 0; i < rows; ++i) to[i * step] = kConjugated ? conjugate(from[i]) : from[i];
  }
}

// A single row or column is repeated to the program's shape.
template <typename Stored>
Matrix readMatrix(Call& call, const Program& program, decltype(Matrix::transfer) transfer,
                  bool isPlain) {
  const Strided<Stored> at = call.strided<Stored>("a matrix");
  if ((at.rows != program.rows && at.rows != 1) || (at.cols != program.cols && at.cols != 1)) {
    throw Failure::argument("the shapes must be equal");
  }
  return {at.data, at.rows == 1 ? 0 : at.rowStride, at.cols == 1 ? 0 : at.colStride, transfer,
          isPlain};
}

template <typename T>
Matrix readResult(Call& call, const Program& program) {
  const bool conjugated = call.integer("form", 0, kIsComplex<T> ? 1 : 0) == 1;
  const auto transfer = conjugated ? scatter<T, kIsComplex<T>> : scatter<T, false>;
  return readMatrix<T>(call, program, transfer, !conjugated);
}

template <typename T>
Matrix readInput(Call& call, const Program& program) {
  const auto form = static_cast<Form>(call.integer("form", 0, kIsComplex<T> ? 2 : 0));
  if constexpr (kIsComplex<T>) {
    if (form == Form::Conjugated) return readMatrix<T>(call, program, gather<T, T, true>, false);
    if (form == Form::Real) {
      return readMatrix<Lane<T>>(call, program, gather<T, Lane<T>, false>, false);
    }
  }
  return readMatrix<T>(call, program, gather<T, T, false>, true);
}

// Returns the number of constants.
template <typename T>
Int readMatrices(Call& call, Program& program) {
  program.elementBytes = sizeof(T);
  const Array<T> constants = call.array<T>("constants");
  program.matrices.reserve(constants.length + 8);
  program.matrices.push_back(readResult<T>(call, program));
  for (Int i = 0; i < constants.length; ++i) {
    program.matrices.push_back({constants.data + i, 0, 0, gather<T, T, false>, true});
  }
  while (call.hasMore()) program.matrices.push_back(readInput<T>(call, program));
  return constants.length;
}

Int checked(Int index, Int count) {
  if (index < 0 || index >= count) throw Failure::argument("the code has an index out of range");
  return index;
}

void decode(const Array<std::int32_t>& code, Int constants, Program& program) {
  const Int count = code.length / kInstructionLength;
  if (count == 0) throw Failure::argument("the code is empty");
  const Int inputs = static_cast<Int>(program.matrices.size()) - 1 - constants;
  const auto source = [&](Int word) -> Source {
    constexpr Int kKinds = static_cast<Int>(SourceKind::Count);
    const Int index = word / kKinds;
    switch (static_cast<SourceKind>(word % kKinds)) {
      case SourceKind::Input:
        return {1 + constants + checked(index, inputs), false};
      case SourceKind::Constant:
        return {1 + checked(index, constants), false};
      default:
        return {checked(index, program.registers), true};
    }
  };
  program.instructions.reserve(count);
  for (Int i = 0; i < count; ++i) {
    const std::int32_t* words = code.data + i * kInstructionLength;
    program.instructions.push_back({static_cast<Op>(checked(words[0], static_cast<Int>(Op::Count))),
                                    checked(words[1], program.registers),
                                    {source(words[2]), source(words[3]), source(words[4])}});
  }
}

// Turns the program so that it runs down memory, and joins columns that follow one another.
void straighten(Program& program) {
  std::vector<Matrix>& matrices = program.matrices;
  const auto leader = std::find_if(matrices.begin(), matrices.end(), [](const Matrix& matrix) {
    return matrix.rowStride != 0 && matrix.colStride != 0;
  });
  const bool isRowMajor =
      leader != matrices.end() && std::abs(leader->colStride) < std::abs(leader->rowStride);
  if (program.rows == 1 || isRowMajor) {
    std::swap(program.rows, program.cols);
    for (Matrix& matrix : matrices) std::swap(matrix.rowStride, matrix.colStride);
  }
  const auto isOneRun = [&](const Matrix& matrix) {
    return matrix.colStride == program.rows * matrix.rowStride;
  };
  if (std::all_of(matrices.begin(), matrices.end(), isOneRun)) {
    program.rows *= std::exchange(program.cols, 1);
    for (Matrix& matrix : matrices) matrix.colStride = 0;
  }
}

// Takes dtype, rows, cols, registers, code, constants, then the form and layout of the result and
// of each input. The result must not overlap an input, unless it is the same window. Returns 1 if
// an integer was divided by zero.
template <void (*kRun)(const Program&)>
void runProgram(Call& call) {
  Program program{};
  program.dtype = call.dtype();
  program.rows = call.wideInteger("rows", 1);
  program.cols = call.integer("cols", 1, (Int{1} << 53) / program.rows);
  program.registers = call.integer("registers", 1);
  const Array<std::int32_t> code = call.array<std::int32_t>("code");
  withType(program.dtype,
           [&](auto zero) { decode(code, readMatrices<decltype(zero)>(call, program), program); });
  straighten(program);
  const Int weight = program.rows * program.cols;
  call.run(weight, [program = std::move(program)](Outputs& outputs) {
    try {
      kRun(program);
    } catch (const DivisionByZero&) {
      outputs.add(1);
    }
  });
}

const Registration evaluateRoutine("evaluateProgram", runProgram<evaluate>);
const Registration sumRoutine("sumProgram", runProgram<sum>);

}  // namespace
}  // namespace householder::elementwise
