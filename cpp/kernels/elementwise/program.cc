// Runs a program tile by tile, so that its intermediate values never leave the cache.
#include "kernels/elementwise/program.h"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <utility>

#include "runtime/parallel.h"
#include "runtime/workspace.h"

namespace householder::elementwise {
namespace {

// Blocks shrink for a program whose registers would take more.
constexpr Int kRegisterBytes = Int{1} << 20;
// A matrix that is read across its columns needs tiles that are wide as well as tall.
constexpr Int kCrossedTileRows = 32;
// A sum keeps a partial result for each piece.
constexpr Int kMostPieces = 4096;

bool isCrossed(const Matrix& matrix) {
  return matrix.colStride != 0 && std::abs(matrix.colStride) < std::abs(matrix.rowStride);
}

// Turns the program so that it runs down memory, and joins columns that follow one another.
void straighten(Program& program) {
  const Span<Matrix> matrices = program.matrices;
  const Matrix* leader = std::find_if(matrices.begin(), matrices.end(), [](const Matrix& matrix) {
    return matrix.rowStride != 0 && matrix.colStride != 0;
  });
  if (program.rows == 1 || (leader != matrices.end() && isCrossed(*leader))) {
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

// Whether a kernel can use a matrix where it lies, without a block.
bool isDirect(const Program& program, const Matrix& matrix) {
  const bool canRepeat = matrix.rowStride == 0 && program.dtype <= DType::Float64;
  if (!matrix.isPlain || (matrix.rowStride != 1 && !canRepeat)) return false;
  // Columns shorter than a vector must be joined.
  return program.rows * program.elementBytes >= kVectorBytes || program.cols == 1 ||
         matrix.colStride == program.rows * matrix.rowStride;
}

// The tiles, and the runs of them that threads share out. Neither depends on the thread count.
class Tiling {
 public:
  Tiling(const Program& program, bool needsBlocks) : rows_(program.rows), cols_(program.cols) {
    Int work = 0;
    for (const Instruction& instruction : program.instructions) work += workOf(instruction.op);
    while (2 * blockBytes_ <= tuning::kBlockBytes &&
           2 * blockBytes_ * program.registers <= kRegisterBytes) {
      blockBytes_ *= 2;
    }
    const Int piece = evenPart(rows_ * cols_, ceilDiv(tuning::kElementsPerThread, work));
    // Without blocks, small tiles serve only to share the work evenly.
    const Int capacity = needsBlocks ? blockBytes_ / program.elementBytes : ceilDiv(piece, 4);
    if (std::any_of(program.matrices.begin(), program.matrices.end(), isCrossed)) {
      height_ = evenPart(rows_, std::min(capacity, kCrossedTileRows));
    } else {
      height_ = needsBlocks ? std::min(rows_, capacity) : evenPart(rows_, capacity);
    }
    width_ = evenPart(cols_, capacity / height_);
    down_ = ceilDiv(rows_, height_);
    count_ = down_ * ceilDiv(cols_, width_);
    const Int pieces = needsBlocks ? ceilDiv(rows_ * cols_, piece) : count_;
    grain_ = ceilDiv(count_, std::min(pieces, kMostPieces));
  }

  Int blockBytes() const { return blockBytes_; }
  Int count() const { return count_; }
  Int grain() const { return grain_; }
  Tile largest() const { return {0, 0, height_, width_}; }
  bool spansColumns() const { return down_ == 1; }

  Tile operator[](Int index) const {
    const Int top = index % down_ * height_;
    const Int left = index / down_ * width_;
    return {top, left, std::min(height_, rows_ - top), std::min(width_, cols_ - left)};
  }

 private:
  // The length of the fewest equal parts of at most `most`.
  static Int evenPart(Int length, Int most) {
    return length <= most ? length : ceilDiv(length, ceilDiv(length, most));
  }

  Int rows_, cols_;
  Int blockBytes_ = kVectorBytes;
  Int height_, width_, down_, count_, grain_;
};

Operand inPlace(const Program& program, const Matrix& matrix, const Tile& tile) {
  const Int first = tile.top * matrix.rowStride + tile.left * matrix.colStride;
  return {static_cast<std::byte*>(matrix.data) + first * program.elementBytes,
          matrix.colStride * program.elementBytes, matrix.rowStride == 0};
}

// Applies one instruction, to whichever operand `read(source, position)` gives for each source.
template <typename Read>
void execute(const Program& program, const Instruction& step, const Tile& tile, Operand out,
             const Read& read) {
  Block block{out, {}, tile.rows, tile.cols};
  const Int columnBytes = tile.rows * program.elementBytes;
  bool isOneRun = out.pitch == columnBytes;
  for (int k = 0; k < 3; ++k) {
    const Operand operand =
        k < operandCount(step.op) ? read(step.sources[k], k) : block.operands[0];
    isOneRun = isOneRun && operand.pitch == (operand.isRepeated ? 0 : columnBytes);
    block.operands[k] = operand;
  }
  if (isOneRun) block.rows *= std::exchange(block.cols, 1);
  apply(program.dtype, step.op, block);
}

// A single operation on matrices that all lie as a kernel needs them takes no blocks.
bool needsBlocks(const Program& program) {
  const auto isIndirect = [&](const Matrix& matrix) { return !isDirect(program, matrix); };
  const Instruction& first = program.instructions[0];
  return program.instructions.size > 1 ||
         std::any_of(first.sources.begin(), first.sources.begin() + operandCount(first.op),
                     [](Source source) { return source.isRegister; }) ||
         std::any_of(program.matrices.begin(), program.matrices.end(), isIndirect);
}

// One thread's registers.
class Machine {
 public:
  Machine(const Program& program, const Tiling& tiling, Int spareBlocks)
      : program_(program),
        tiling_(tiling),
        // The gap spreads the blocks over the cache's sets.
        pitch_(tiling.blockBytes() + kVectorBytes),
        memory_(pitch_ * (kLoadBlocks + program.registers + spareBlocks)) {}

  std::byte* spare(Int index) const { return block(kLoadBlocks + program_.registers + index); }

  Operand packed(std::byte* data, const Tile& tile) const {
    return {data, tile.rows * program_.elementBytes, false};
  }

  void run(const Tile& tile, Operand result) {
    for (const Instruction& step : program_.instructions) {
      const bool isLast = &step + 1 == program_.instructions.end();
      execute(program_, step, tile,
              isLast ? result : packed(block(kLoadBlocks + step.target), tile),
              [&](Source source, int position) { return read(source, position, tile); });
    }
  }

 private:
  // One for each source of an instruction.
  static constexpr Int kLoadBlocks = 3;

  std::byte* block(Int index) const { return memory_.data() + index * pitch_; }

  Operand read(Source source, int position, const Tile& tile) {
    if (source.isRegister) return packed(block(kLoadBlocks + source.index), tile);
    const Matrix& matrix = program_.matrices[source.index];
    if (isDirect(program_, matrix)) return inPlace(program_, matrix, tile);
    const bool isSameInEachTile =
        matrix.colStride == 0 && (matrix.rowStride == 0 || tiling_.spansColumns());
    if (!isSameInEachTile) {
      matrix.transfer(matrix, tile, block(position));
    } else if (loaded_[position] != &matrix) {
      matrix.transfer(matrix, tiling_.largest(), block(position));
    }
    loaded_[position] = &matrix;
    return packed(block(position), tile);
  }

  const Program& program_;
  const Tiling& tiling_;
  Int pitch_;
  Workspace<std::byte> memory_;
  std::array<const Matrix*, kLoadBlocks> loaded_{};
};

void addTo(const Program& program, std::byte* sums, std::byte* others, Int count) {
  const Operand out{sums, 0, false};
  apply(program.dtype, Op::Add, {out, {out, Operand{others, 0, false}, out}, count, 1});
}

// Sums a power of two of elements into the first.
void fold(const Program& program, std::byte* values, Int count) {
  for (Int half = count / 2; half > 0; half /= 2) {
    addTo(program, values, values + half * program.elementBytes, half);
  }
}

// Leaves the elementwise sum of the tiles' blocks in spare block `level`.
void sumTiles(const Program& program, const Tiling& tiling, Machine& machine, Int begin, Int end,
              Int level) {
  std::byte* sums = machine.spare(level);
  if (end - begin == 1) {
    const Tile tile = tiling[begin];
    machine.run(tile, machine.packed(sums, tile));
    const Int used = tile.count() * program.elementBytes;
    std::memset(sums + used, 0, tiling.blockBytes() - used);
    return;
  }
  const Int middle = begin + (end - begin) / 2;
  sumTiles(program, tiling, machine, begin, middle, level);
  sumTiles(program, tiling, machine, middle, end, level + 1);
  addTo(program, sums, machine.spare(level + 1), tiling.blockBytes() / program.elementBytes);
}

Int ceilLog2(Int count) {
  Int log = 0;
  while ((Int{1} << log) < count) ++log;
  return log;
}

void evaluateDirectly(const Program& program) {
  const auto evaluateTile = [&](const Tile& tile) {
    execute(
        program, program.instructions[0], tile, inPlace(program, program.matrices[0], tile),
        [&](Source source, int) { return inPlace(program, program.matrices[source.index], tile); });
  };
  const Int work = program.rows * program.cols * workOf(program.instructions[0].op);
  if (work < 2 * tuning::kElementsPerThread)
    return evaluateTile({0, 0, program.rows, program.cols});
  const Tiling tiling(program, false);
  parallelRanges(tiling.count(), tiling.grain(), [&](Int begin, Int end) {
    for (Int index = begin; index < end; ++index) evaluateTile(tiling[index]);
  });
}

}  // namespace

void evaluate(Program program) {
  straighten(program);
  const Matrix& result = program.matrices[0];
  const bool isResultDirect = isDirect(program, result) && result.rowStride == 1;
  if (isResultDirect && !needsBlocks(program)) return evaluateDirectly(program);
  const Tiling tiling(program, true);
  parallelRanges(tiling.count(), tiling.grain(), [&](Int begin, Int end) {
    Machine machine(program, tiling, 1);
    for (Int index = begin; index < end; ++index) {
      const Tile tile = tiling[index];
      if (isResultDirect) {
        machine.run(tile, inPlace(program, result, tile));
      } else {
        machine.run(tile, machine.packed(machine.spare(0), tile));
        result.transfer(result, tile, machine.spare(0));
      }
    }
  });
}

void sum(Program program) {
  straighten(program);
  const Tiling tiling(program, true);
  const Int bytes = program.elementBytes;
  const Int slots = Int{1} << ceilLog2(ceilDiv(tiling.count(), tiling.grain()));
  const Workspace<std::byte> pieces(slots * bytes);
  std::memset(pieces.data(), 0, slots * bytes);
  parallelRanges(tiling.count(), tiling.grain(), [&](Int begin, Int end) {
    Machine machine(program, tiling, ceilLog2(end - begin) + 1);
    sumTiles(program, tiling, machine, begin, end, 0);
    fold(program, machine.spare(0), tiling.blockBytes() / bytes);
    std::memcpy(&pieces[begin / tiling.grain() * bytes], machine.spare(0), bytes);
  });
  fold(program, pieces.data(), slots);
  const Matrix& result = program.matrices[0];
  result.transfer(result, {0, 0, 1, 1}, pieces.data());
}

}  // namespace householder::elementwise
