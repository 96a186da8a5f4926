// States each call on a batch as a Problem, and shares its members out among the threads.
#include "batch/across.h"
#include "batch/singly.h"
#include "generated/kernels/combine_members.h"
#include "generated/kernels/factor_members.h"
#include "generated/kernels/multiply_members.h"
#include "generated/kernels/solve_members.h"
#include "kernels/arithmetic.h"
#include "runtime/parallel.h"
#include "runtime/workspace.h"
#include "tuning/batches.h"

namespace householder::batch {
namespace {

constexpr Int kMostLanes = 8;

Int membersPerPiece(Int size) { return ceilDiv(tuning::kElementsPerBatchPiece, size); }

template <typename T>
void fillWithNaN(const Members& result, Int index) {
  const Int parts = result.size() * (kIsComplex<T> ? 2 : 1);
  std::fill_n(reinterpret_cast<Lane<T>*>(result.start<T>(index)), parts, NAN);
}

template <typename T>
void solveAll(const Problem& problem) {
  const bool isAcross = !kIsComplex<T> && suitsLanes(problem);
  const Int members = membersPerPiece(problem.a.size() + problem.x.size());
  const Int grain = isAcross ? ceilDiv(members, kMostLanes) * kMostLanes : members;
  // The kernels in a lone piece would share their own work, and round otherwise than among many.
  const Int padded = isAcross ? problem.count : std::max(problem.count, grain + 1);
  parallelRanges(padded, grain, [&](Int begin, Int end) {
    end = std::min(end, problem.count);
    if (begin >= end) return;
    isAcross ? solveAcross(problem, sizeof(T) == 4, begin, end)
             : solveSingly<T>(problem, begin, end);
    for (Int index = begin; problem.verdicts != nullptr && index < end; ++index) {
      if (problem.verdicts[index] == Verdict::Solved) continue;
      fillWithNaN<T>(problem.x, index);
      fillWithNaN<T>(problem.y, index);
      fillWithNaN<Lane<T>>(problem.values, index);
    }
  });
}

template <typename Args>
Problem problemOf(Operation operation, const Args& args, Int count, Int rows, Int cols) {
  Problem problem;
  problem.operation = operation;
  problem.count = count;
  problem.a = {args.a, rows, cols, args.aIsRowMajor};
  problem.usesLapack = args.usesLapack;
  return problem;
}

// The first member, with its single row or column repeated.
template <typename T>
Strided<T> stretched(const Members& members) {
  Strided<T> a = members.at<T>(0);
  if (a.rows == 1) a.rowStride = 0;
  if (a.cols == 1) a.colStride = 0;
  return a;
}

template <typename T, typename Combine>
void combineAll(const CombineMembersArgs<T>& args, Combine combine) {
  const Members left(args.a, args.aRows, args.a.rows / args.aRows, args.aIsRowMajor);
  const Members right(args.b, args.bRows, args.b.rows / args.bRows, args.bIsRowMajor);
  const Strided<T> a = stretched<T>(left);
  const Strided<T> b = stretched<T>(right);
  // Members are small, so one loop over a list of places is quicker than two over their sides.
  const Int size = args.x.rows;
  const Workspace<std::int32_t> places(2 * size);
  for (Int at = 0; at < size; ++at) {
    places[2 * at] = static_cast<std::int32_t>(&a(at % args.m, at / args.m) - a.data);
    places[2 * at + 1] = static_cast<std::int32_t>(&b(at % args.m, at / args.m) - b.data);
  }
  parallelRanges(args.x.cols, membersPerPiece(size), [&](Int begin, Int end) {
    for (Int index = begin; index < end; ++index) {
      const T* first = left.start<T>(index);
      const T* second = right.start<T>(index);
      T* x = args.x.column(index);
      for (Int at = 0; at < size; ++at)
        x[at] = combine(first[places[2 * at]], second[places[2 * at + 1]]);
    }
  });
}

}  // namespace

template <typename T>
void combineMembers(const CombineMembersArgs<T>& args) {
  // As for one matrix, a complex product is rounded once.
  using Wide = std::conditional_t<kIsComplex<T>, Complex128, T>;
  switch (args.how) {
    case Combination::Copy:
      return combineAll(args, [](T a, T /*b*/) { return a; });
    case Combination::Add:
      return combineAll(args, [](T a, T b) { return a + b; });
    case Combination::Sub:
      return combineAll(args, [](T a, T b) { return a - b; });
    default:
      return combineAll(args, [](T a, T b) { return T(times<Wide>(a, b)); });
  }
}

template <typename T>
void multiplyMembers(const MultiplyMembersArgs<T>& args) {
  Problem problem = problemOf(Operation::Multiply, args, args.x.cols, args.m, args.k);
  problem.b = {args.b, args.k, args.n, args.bIsRowMajor};
  problem.x = {args.x, args.m, args.n};
  solveAll<T>(problem);
}

template <typename T>
void solveMembers(const SolveMembersArgs<T>& args) {
  Problem problem = problemOf(Operation::Solve, args, args.a.cols, args.n, args.n);
  if (args.b) problem.b = {*args.b, args.n, args.k, args.bIsRowMajor};
  problem.x = {args.x, args.n, args.k};
  problem.verdicts = reinterpret_cast<Verdict*>(args.verdicts.data);
  problem.assumption = args.assume;
  problem.checksCondition = args.checksCondition;
  solveAll<T>(problem);
}

template <typename T>
void factorMembers(const FactorMembersArgs<T>& args) {
  const Int m = args.m;
  const Int n = args.n;
  Problem problem = problemOf(args.operation, args, args.a.cols, m, n);
  const ResultShapes shapes = resultShapes(args.operation, m, n, args.isFull);
  if (args.x) problem.x = {*args.x, shapes.xRows, shapes.xCols};
  if (args.y) problem.y = {*args.y, shapes.yRows, shapes.yCols};
  if (args.values) problem.values = {*args.values, std::min(m, n), 1};
  problem.verdicts = reinterpret_cast<Verdict*>(args.verdicts.data);
  solveAll<T>(problem);
}

}  // namespace householder::batch
