// Walks a matrix in the order of its memory, handing contiguous runs to a reduction's loops.
#pragma once

#include <cstdlib>
#include <vector>

#include "binding/call.h"
#include "binding/extents.h"
#include "kernels/copy.h"
#include "kernels/reduce/operations.h"
#include "kernels/reduce/pairwise.h"

namespace householder {

// The scale and the columns' centres that Squares takes. Other reductions have no centres.
template <typename T>
struct Deviation {
  double scale = 1;
  const Wide<T>* centres = nullptr;

  Deviation from(Int column) const { return {scale, centres ? centres + column : nullptr}; }
};

// One reduction, compiled for the processor's instruction set.
template <typename T, typename Total>
struct Loops {
  Total identity;
  // The total of a run of one column.
  Total (*run)(const T* values, Int count, Deviation<T> deviation);
  // Adds one element of each of `count` columns to their totals.
  void (*each)(const T* values, Int count, Deviation<T> deviation, Total* totals);
  // Combines two lists of totals, into the first.
  void (*merge)(Total* totals, const Total* others, Int count);

  Total combine(Total a, Total b) const {
    merge(&a, &b, 1);
    return a;
  }
};

template <typename T, typename Total>
void reduceDownColumns(const Strided<T>& a, const Loops<T, Total>& loops, Deviation<T> deviation,
                       Total* totals) {
  const auto combine = [&](Total x, Total y) { return loops.combine(x, y); };
  parallelRanges(a.cols, columnGrain(a.rows), [&](Int left, Int right) {
    for (Int j = left; j < right; ++j) {
      const auto leaf = [&](Int top, Int bottom) {
        Gatherer<T> gather;
        const Int count = bottom - top;
        return loops.run(gather(&a(top, j), a.rowStride, count), count, deviation.from(j));
      };
      totals[j] = parallelPairwise(a.rows, kLongestRun, kElementsPerThread, leaf, combine);
    }
  });
}

template <typename T, typename Total>
void reduceAcrossColumns(const Strided<T>& a, const Loops<T, Total>& loops, Deviation<T> deviation,
                         Total* totals) {
  using Totals = std::vector<Total>;
  constexpr Int kWidestBand = 4096;
  const auto combine = [&](Totals x, const Totals& y) {
    loops.merge(x.data(), y.data(), static_cast<Int>(x.size()));
    return x;
  };
  parallelRanges(a.cols, kWidestBand, [&](Int left, Int right) {
    const auto leaf = [&](Int top, Int bottom) {
      Totals partial(right - left, loops.identity);
      Gatherer<T> gather;
      for (Int i = top; i < bottom; ++i) {
        for (Int j = left; j < right; j += kLongestRun) {
          const Int count = std::min(kLongestRun, right - j);
          const T* values = gather(&a(i, j), a.colStride, count);
          loops.each(values, count, deviation.from(j), &partial[j - left]);
        }
      }
      return partial;
    };
    const Int share = columnGrain((right - left) * kTermsPerTotal) * kTermsPerTotal;
    const Totals band = parallelPairwise(a.rows, kTermsPerTotal, share, leaf, combine);
    std::copy(band.begin(), band.end(), totals + left);
  });
}

// The total of each column of a matrix that is not empty.
template <typename T, typename Total>
void reduceColumns(const Strided<T>& a, const Loops<T, Total>& loops, Deviation<T> deviation,
                   Total* totals) {
  const bool rowsAreCloser = a.cols >= 8 && std::abs(a.colStride) < std::abs(a.rowStride);
  const auto reduce = rowsAreCloser || a.rows <= kTermsPerTotal ? reduceAcrossColumns<T, Total>
                                                                : reduceDownColumns<T, Total>;
  reduce(a, loops, deviation, totals);
}

// The total of a matrix that is not empty. `deviation` has at most one centre.
template <typename T, typename Total>
Total reduceWhole(Strided<T> a, const Loops<T, Total>& loops, Deviation<T> deviation) {
  if (a.rowStride == a.cols * a.colStride) a = a.transposed();
  if (a.colStride == a.rows * a.rowStride) a = {a.data, a.size(), 1, a.rowStride, 0};
  if (a.cols > a.rows) a = a.transposed();

  std::vector<Wide<T>> centres;
  if (deviation.centres != nullptr) centres.assign(a.cols, *deviation.centres);
  std::vector<Total> totals(a.cols);
  reduceColumns(a, loops, {deviation.scale, centres.data()}, totals.data());
  for (Int count = a.cols; count > 1; count -= count / 2) {
    loops.merge(totals.data(), &totals[count - count / 2], count / 2);
  }
  return totals[0];
}

// Reads a matrix that has elements, and the array for one total or for one of each column.
template <typename T, typename Total>
struct ReductionOperands {
  explicit ReductionOperands(Call& call)
      : a(call.strided<T>("a")), isWhole(call.flag("whole")), totals(call.array<Total>("totals")) {
    if (a.size() == 0) throw Failure::argument("a must not be empty");
    requireLength("totals", totals.length, count());
  }

  Int count() const { return isWhole ? 1 : a.cols; }

  Strided<T> a;
  bool isWhole;
  Array<Total> totals;
};

template <typename T, typename Total>
void runReduction(Call& call, const Loops<T, Total>& loops, bool isCentred) {
  const ReductionOperands<T, Total> in(call);
  Deviation<T> deviation;
  if (isCentred) {
    deviation.scale = call.number("scale");
    const auto centres = call.array<Wide<T>>("centres");
    requireLength("centres", centres.length, in.count());
    deviation.centres = centres.data;
  }
  call.run(in.a.size(), [=](Outputs&) {
    if (in.isWhole) {
      *in.totals.data = reduceWhole(in.a, loops, deviation);
    } else {
      reduceColumns(in.a, loops, deviation, in.totals.data);
    }
  });
}

// Factors are taken in column-major order: regrouping them could overflow where this does not.
template <typename T>
void runProduct(Call& call) {
  const ReductionOperands<T, Wide<T>> in(call);
  call.run(in.a.size(), [=](Outputs&) {
    std::fill_n(in.totals.data, in.count(), fromInteger<Wide<T>>(1));
    for (Int j = 0; j < in.a.cols; ++j) {
      Wide<T>& total = in.totals.data[in.isWhole ? 0 : j];
      Wide<T> product = total;
      for (Int i = 0; i < in.a.rows; ++i) product = times(product, Wide<T>(in.a(i, j)));
      total = product;
    }
  });
}

// Reads two columns and the array for their total, which `run` computes for contiguous pieces.
template <typename T>
void runDot(Call& call, Wide<T> (*run)(const T* x, const T* y, Int count, bool conjugated)) {
  const Strided<T> x = call.strided<T>("x");
  const Strided<T> y = call.strided<T>("y");
  const bool conjugated = call.flag("conjugate");
  const auto total = call.array<Wide<T>>("total");
  requireSameShape(x, y);
  requireRange("cols", x.cols, 1, 1);
  requireLength("total", total.length, 1);
  call.run(x.rows, [=](Outputs&) {
    const auto leaf = [&](Int top, Int bottom) {
      Gatherer<T> gatherX;
      Gatherer<T> gatherY;
      const Int count = bottom - top;
      return run(gatherX(&x(top, 0), x.rowStride, count), gatherY(&y(top, 0), y.rowStride, count),
                 count, conjugated);
    };
    *total.data = parallelPairwise(x.rows, kLongestRun, kElementsPerThread, leaf, Sum<T>::combine);
  });
}

}  // namespace householder
