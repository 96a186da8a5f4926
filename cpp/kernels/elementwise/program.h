// An elementwise program whose every index is checked, and how it walks over its matrices.
#pragma once

#include <array>
#include <cstddef>

#include "kernels/elementwise/operations.h"
#include "tuning/passes.h"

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

// Elements that someone else owns.
template <typename T>
struct Span {
  T* data;
  Int size;

  T* begin() const { return data; }
  T* end() const { return data + size; }
  T& operator[](Int index) const { return data[index]; }
};

// About how many additions an operation costs.
inline Int workOf(Op op) { return op >= Op::Sqrt ? tuning::kSlowOperationWork : 1; }

struct Program {
  DType dtype;
  Int elementBytes;
  Int rows;
  Int cols;
  Int registers;
  Span<const Instruction> instructions;
  // The result comes first. Running the program may turn them all.
  Span<Matrix> matrices;
};

// Writes every element of the result.
void evaluate(Program program);

// Writes the pairwise sum of the elements to the result, which is uniform.
void sum(Program program);

}  // namespace householder::elementwise
