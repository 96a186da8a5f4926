// Sums, products, extrema and inner products.
#include "generated/kernels/inner_product.h"
#include "generated/kernels/reduce_magnitudes.h"
#include "generated/kernels/reduce_values.h"
#include "generated/kernels/sum_squares.h"
#include "kernels/reduce/traversal.h"

namespace householder {
namespace {

template <typename T>
const LoopTable<T>& loopTable() {
  return std::get<LoopTable<T>>(reductionLoops());
}

template <typename Args, typename T, typename Total>
void reduce(const Args& args, const Loops<T, Total>& loops, Deviation<T> deviation = {}) {
  const Traversal<T, Total> traversal(loops, deviation);
  if (args.isWhole) {
    *args.totals = traversal.reduceWhole(args.a);
  } else {
    traversal.reduceColumns(args.a, args.totals);
  }
}

// Factors are taken in column-major order: regrouping them could overflow where this does not.
template <typename T>
void multiplyAll(const Strided<T>& a, bool isWhole, Wide<T>* totals) {
  std::fill_n(totals, isWhole ? 1 : a.cols, fromInteger<Wide<T>>(1));
  for (Int j = 0; j < a.cols; ++j) {
    Wide<T>& total = totals[isWhole ? 0 : j];
    Wide<T> product = total;
    for (Int i = 0; i < a.rows; ++i) product = times(product, Wide<T>(a(i, j)));
    total = product;
  }
}

}  // namespace

template <typename T>
void reduceValues(const ReduceValuesArgs<T>& args) {
  const LoopTable<T>& table = loopTable<T>();
  if (args.kind == ValueReduction::Product) return multiplyAll(args.a, args.isWhole, args.totals);
  if (args.kind == ValueReduction::Sum) return reduce(args, table.sum);
  reduce(args, args.kind == ValueReduction::Min ? table.min : table.max);
}

template <typename T>
void reduceMagnitudes(const ReduceMagnitudesArgs<T>& args) {
  const LoopTable<T>& table = loopTable<T>();
  if (args.kind == MagnitudeReduction::AbsSum) return reduce(args, table.absSum);
  reduce(args, args.kind == MagnitudeReduction::AbsMin ? table.absMin : table.absMax);
}

template <typename T>
void sumSquares(const SumSquaresArgs<T>& args) {
  reduce(args, loopTable<T>().squares, Deviation<T>{args.scale, args.centres});
}

template <typename T>
void innerProduct(const InnerProductArgs<T>& args) {
  const auto loop = loopTable<T>().innerProduct;
  const auto leaf = [&](Int top, Int bottom) {
    Gatherer<T> gatherA;
    Gatherer<T> gatherB;
    const Int count = bottom - top;
    return loop(gatherA(&args.a(top, 0), args.a.rowStride, count),
                gatherB(&args.b(top, 0), args.b.rowStride, count), count, args.conjugates);
  };
  *args.total =
      parallelPairwise(args.a.rows, kLongestRun, shareOf(kLongestRun, 1), leaf, Sum<T>::combine);
}

}  // namespace householder
