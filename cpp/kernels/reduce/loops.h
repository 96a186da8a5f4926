// The inner loops of sums, extrema and inner products, compiled for each instruction set.
#pragma once

#include <cstdint>
#include <tuple>

#include "base/matrix.h"
#include "kernels/reduce/operations.h"

namespace householder {

// The scale and the columns' centres that a sum of squares takes. Other reductions have no centres.
template <typename T>
struct Deviation {
  double scale = 1;
  const Wide<T>* centres = nullptr;

  Deviation from(Int column) const { return {scale, centres ? centres + column : nullptr}; }
};

// What `Op` makes of an element of that column.
template <typename Op, typename T>
typename Op::Total termOf(T value, [[maybe_unused]] Deviation<T> deviation,
                          [[maybe_unused]] Int column) {
  if constexpr (std::is_same_v<Op, Squares<T>>) {
    return Op::term(value, deviation.scale, deviation.centres[column]);
  } else {
    return Op::term(value);
  }
}

// One reduction.
template <typename T, typename Total>
struct Loops {
  // The total of a run of one column.
  Total (*down)(const T* values, Int count, Deviation<T> deviation);
  // The total of each column of a matrix whose rows are contiguous, taken from the top.
  void (*across)(const Strided<T>& a, Deviation<T> deviation, Total* totals);
  // Combines two lists of totals, into the first.
  void (*merge)(Total* totals, const Total* others, Int count);

  Total combine(Total a, Total b) const {
    merge(&a, &b, 1);
    return a;
  }
};

// Those that the dtype lacks are null.
template <typename T>
struct LoopTable {
  Loops<T, Wide<T>> sum, min, max;
  Loops<T, Magnitude<T>> absSum, absMin, absMax;
  Loops<T, double> squares;
  Wide<T> (*innerProduct)(const T* x, const T* y, Int count, bool conjugatesX);
};

using LoopTables =
    std::tuple<LoopTable<float>, LoopTable<double>, LoopTable<Complex64>, LoopTable<Complex128>,
               LoopTable<std::int8_t>, LoopTable<std::int16_t>, LoopTable<std::int32_t>,
               LoopTable<std::int64_t>, LoopTable<Int128>>;

// The loops for this processor.
const LoopTables& reductionLoops();

}  // namespace householder
