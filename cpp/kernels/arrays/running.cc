// Passes down each column that carry something along: a total, or a place to write.
#include "generated/kernels/accumulate_columns.h"
#include "generated/kernels/gather_numbers.h"
#include "kernels/arrays/bands.h"
#include "kernels/reduce/operations.h"

namespace householder::arrays {
namespace {

template <typename T, Wide<T> (*combine)(Wide<T>, Wide<T>)>
void accumulateDown(const Strided<T> a, const Strided<T> out) {
  for (Int j = 0; j < a.cols; ++j) {
    auto total = Wide<T>(a(0, j));
    out(0, j) = T(total);
    for (Int i = 1; i < a.rows; ++i) {
      total = combine(total, Wide<T>(a(i, j)));
      out(i, j) = T(total);
    }
  }
}

template <typename T, Wide<T> (*combine)(Wide<T>, Wide<T>)>
void accumulateAcross(const Strided<T> a, const Strided<T> out) {
  const Workspace<Wide<T>> workspace(a.cols);
  Wide<T>* totals = workspace.data();
  for (Int j = 0; j < a.cols; ++j) {
    totals[j] = Wide<T>(a(0, j));
    out(0, j) = T(totals[j]);
  }
  for (Int i = 1; i < a.rows; ++i) {
    for (Int j = 0; j < a.cols; ++j) {
      totals[j] = combine(totals[j], Wide<T>(a(i, j)));
      out(i, j) = T(totals[j]);
    }
  }
}

template <typename T, Wide<T> (*combine)(Wide<T>, Wide<T>)>
void accumulate(const Strided<T>& a, const Strided<T>& out) {
  const bool isAcross = runsAlongRows(out);
  const Int width = isAcross ? ceilDiv(a.cols, ceilDiv(a.cols, tuning::kWidestBand)) : 1;
  const auto pass = isAcross ? accumulateAcross<T, combine> : accumulateDown<T, combine>;
  parallelRanges(a.cols, std::max(width, columnGrain(a.rows)), [&](Int begin, Int end) {
    pass(columnRange(a, begin, end), columnRange(out, begin, end));
  });
}

}  // namespace

template <typename T>
void accumulateColumns(const AccumulateColumnsArgs<T>& args) {
  if (args.multiplies) return accumulate<T, times<Wide<T>>>(args.a, args.out);
  accumulate<T, plus<Wide<T>>>(args.a, args.out);
}

template <typename T>
void gatherNumbers(const GatherNumbersArgs<T>& args) {
  const Int rows = args.a.rows;
  parallelRanges(args.a.cols, bandWidth(args.a), [&](Int begin, Int end) {
    const Band<T> band(columnRange(args.a, begin, end));
    for (Int j = begin; j < end; ++j) {
      const T* values = band.column(j - begin);
      T* kept = args.out.column(j);
      Int count = 0;
      for (Int i = 0; i < rows; ++i) {
        const T value = values[i];
        kept[count] = value;
        count += std::isunordered(std::real(value), std::imag(value)) ? 0 : 1;
      }
      args.counts[j] = static_cast<double>(count);
    }
  });
}

}  // namespace householder::arrays
