// Runs a program tile by tile, so that its intermediate values never leave the cache.
#include "kernels/elementwise/program.h"

#include <algorithm>
#include <cstdlib>
#include <cstring>

#include "runtime/parallel.h"
#include "runtime/workspace.h"

namespace householder::elementwise {
namespace {

constexpr Int kBlockBytes = 4096;
// Blocks shrink for a program whose registers would take more.
constexpr Int kRegisterBytes = Int{1} << 20;
// A matrix that is read across its columns needs tiles that are wide as well as tall.
constexpr Int kCrossedTileRows = 32;
// Less work than this, in fast operations on one element, is over before a second thread wakes.
constexpr Int kWorkPerPiece = Int{1} << 17;
constexpr Int kSlowOperationWork = 8;
constexpr Int kMostPieces = 4096;

Int divideUp(Int a, Int b) { return (a + b - 1) / b; }

// The tiles, and the runs of them that threads share out. Neither depends on the thread count.
class Tiling {
 public:
  explicit Tiling(const Program& program) : rows_(program.rows), cols_(program.cols) {
    while (blockBytes_ > kVectorBytes && blockBytes_ * program.registers > kRegisterBytes) {
      blockBytes_ /= 2;
    }
    const Int capacity = blockBytes_ / program.elementBytes;
    const auto isCrossed = [](const Matrix& matrix) {
      return matrix.colStride != 0 && std::abs(matrix.colStride) < std::abs(matrix.rowStride);
    };
    const bool crossed = std::any_of(program.matrices.begin(), program.matrices.end(), isCrossed);
    height_ = std::min({rows_, capacity, crossed ? kCrossedTileRows : capacity});
    width_ = std::min(cols_, capacity / height_);
    down_ = divideUp(rows_, height_);

    Int work = 0;
    for (const Instruction& instruction : program.instructions) {
      work += instruction.op >= Op::Sqrt ? kSlowOperationWork : 1;
    }
    grain_ =
        std::max(divideUp(kWorkPerPiece, work * height_ * width_), divideUp(count(), kMostPieces));
  }

  Int blockBytes() const { return blockBytes_; }
  Int count() const { return down_ * divideUp(cols_, width_); }
  Int grain() const { return grain_; }
  Tile largest() const { return {0, 0, height_, width_}; }

  Tile operator[](Int index) const {
    const Int top = index % down_ * height_;
    const Int left = index / down_ * width_;
    return {top, left, std::min(height_, rows_ - top), std::min(width_, cols_ - left)};
  }

 private:
  Int rows_, cols_;
  Int blockBytes_ = kBlockBytes;
  Int height_, width_, down_, grain_;
};

// One thread's registers.
class Machine {
 public:
  Machine(const Program& program, const Tiling& tiling, Int spareBlocks)
      : program_(program),
        tiling_(tiling),
        // The gap is room for a kernel's last vector, and spreads the blocks over the cache's sets.
        pitch_(tiling.blockBytes() + kVectorBytes),
        memory_(pitch_ * (kLoadBlocks + program.registers + spareBlocks)) {}

  std::byte* spare(Int index) const { return block(kLoadBlocks + program_.registers + index); }

  // Where a kernel can use the tile as it lies; null if it must go through a block.
  void* inPlace(const Matrix& matrix, const Tile& tile) const {
    const bool contiguous =
        matrix.rowStride == 1 && (tile.cols == 1 || matrix.colStride == tile.rows);
    const bool wholeVectors = tile.count() * program_.elementBytes % kVectorBytes == 0;
    if (!matrix.isPlain || !contiguous || !wholeVectors) return nullptr;
    const Int first = tile.top + tile.left * matrix.colStride;
    return static_cast<std::byte*>(matrix.data) + first * program_.elementBytes;
  }

  void run(const Tile& tile, void* result) {
    for (const Instruction& step : program_.instructions) {
      const bool isLast = &step == &program_.instructions.back();
      const auto& [a, b, c] = step.sources;
      apply(program_.dtype, step.op,
            {isLast ? result : block(kLoadBlocks + step.target), read(a, 0, tile), read(b, 1, tile),
             read(c, 2, tile), tile.count()});
    }
  }

 private:
  // One for each source of an instruction.
  static constexpr Int kLoadBlocks = 3;

  std::byte* block(Int index) const { return memory_.data() + index * pitch_; }

  const void* read(Source source, Int position, const Tile& tile) {
    if (source.isRegister) return block(kLoadBlocks + source.index);
    const Matrix& matrix = program_.matrices[source.index];
    if (const void* direct = inPlace(matrix, tile)) return direct;
    if (!matrix.isUniform()) {
      matrix.transfer(matrix, tile, block(position));
    } else if (loaded_[position] != &matrix) {
      matrix.transfer(matrix, tiling_.largest(), block(position));
    }
    loaded_[position] = &matrix;
    return block(position);
  }

  const Program& program_;
  const Tiling& tiling_;
  Int pitch_;
  Workspace<std::byte> memory_;
  std::array<const Matrix*, kLoadBlocks> loaded_{};
};

// Sums a power of two of elements into the first.
void fold(const Program& program, std::byte* values, Int count) {
  for (Int half = count / 2; half > 0; half /= 2) {
    apply(program.dtype, Op::Add,
          {values, values, values + half * program.elementBytes, values, half});
  }
}

// Leaves the elementwise sum of the tiles' blocks in spare block `level`.
void sumTiles(const Program& program, const Tiling& tiling, Machine& machine, Int begin, Int end,
              Int level) {
  std::byte* sums = machine.spare(level);
  if (end - begin == 1) {
    const Tile tile = tiling[begin];
    machine.run(tile, sums);
    const Int used = tile.count() * program.elementBytes;
    std::memset(sums + used, 0, tiling.blockBytes() - used);
    return;
  }
  const Int middle = begin + (end - begin) / 2;
  sumTiles(program, tiling, machine, begin, middle, level);
  sumTiles(program, tiling, machine, middle, end, level + 1);
  const Int count = tiling.blockBytes() / program.elementBytes;
  apply(program.dtype, Op::Add, {sums, sums, machine.spare(level + 1), sums, count});
}

Int ceilLog2(Int count) {
  Int log = 0;
  while ((Int{1} << log) < count) ++log;
  return log;
}

}  // namespace

void evaluate(const Program& program) {
  const Tiling tiling(program);
  const Matrix& result = program.matrices[0];
  parallelRanges(tiling.count(), tiling.grain(), [&](Int begin, Int end) {
    Machine machine(program, tiling, 1);
    for (Int index = begin; index < end; ++index) {
      const Tile tile = tiling[index];
      void* direct = machine.inPlace(result, tile);
      machine.run(tile, direct != nullptr ? direct : machine.spare(0));
      if (direct == nullptr) result.transfer(result, tile, machine.spare(0));
    }
  });
}

void sum(const Program& program) {
  const Tiling tiling(program);
  const Int bytes = program.elementBytes;
  const Int slots = Int{1} << ceilLog2(divideUp(tiling.count(), tiling.grain()));
  const Workspace<std::byte> pieces(slots * bytes + kVectorBytes);
  std::memset(pieces.data(), 0, slots * bytes + kVectorBytes);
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
