// An elementwise program whose every index is checked, and how it walks over its matrices.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "kernels/elementwise/operations.h"

namespace householder::elementwise {

// A rectangle of the result, which fills at most one block in column-major order.
struct Tile {
  Int top;
  Int left;
  Int rows;
  Int cols;

  Int count() const { return rows * cols; }
};

// An input, a constant or the result. A stride of zero repeats it.
struct Matrix {
  void* data;
  Int rowStride;
  Int colStride;
  // Moves a tile into a block, or for the result out of one.
  void (*transfer)(const Matrix&, const Tile&, void* block);
  // Its elements are stored as a block holds them: neither conjugated nor real among complex.
  bool isPlain;

  bool isUniform() const { return rowStride == 0 && colStride == 0; }
};

// A register or a matrix, by its index.
struct Source {
  Int index;
  bool isRegister;
};

struct Instruction {
  Op op;
  // A register. The last instruction writes the result instead.
  Int target;
  std::array<Source, 3> sources;
};

struct Program {
  DType dtype;
  Int elementBytes;
  Int rows;
  Int cols;
  Int registers;
  std::vector<Instruction> instructions;
  // The result, the constants, then the inputs.
  std::vector<Matrix> matrices;
};

// Writes every element of the result.
void evaluate(const Program& program);

// Writes the pairwise sum of the elements to the result, which is uniform.
void sum(const Program& program);

}  // namespace householder::elementwise
