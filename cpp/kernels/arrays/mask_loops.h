// The inner loops of masks, compiled for each instruction set.
#pragma once

#include <cstdint>
#include <tuple>

#include "base/matrix.h"
#include "kernels/reduce/loops.h"

namespace householder::arrays {

enum class Relation { Less, AtMost, Equal, Unequal, Finite, Both, Either };

using Mask = Dense<std::int8_t>;

template <typename T>
struct MaskLoops {
  // Throws for a relation that the dtype lacks. Both and Either are for masks alone.
  void (*mark)(Relation relation, Dense<T> a, Dense<T> b, Mask out);
  void (*choose)(Mask mask, Dense<T> a, Dense<T> b, Dense<T> out);
  Loops<T, double> nonzero;
};

using MaskLoopTables =
    std::tuple<MaskLoops<float>, MaskLoops<double>, MaskLoops<Complex64>, MaskLoops<Complex128>,
               MaskLoops<std::int8_t>, MaskLoops<std::int16_t>, MaskLoops<std::int32_t>,
               MaskLoops<std::int64_t>, MaskLoops<Int128>>;

// The loops for this processor.
const MaskLoopTables& maskLoopTables();

template <typename T>
const MaskLoops<T>& maskLoops() {
  return std::get<MaskLoops<T>>(maskLoopTables());
}

}  // namespace householder::arrays
