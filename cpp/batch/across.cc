#include "batch/across.h"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "runtime/workspace.h"
#include "simd/targets.h"
#include "tuning/batches.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "batch/across.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "batch/elimination-inl.h"
#include "batch/orthogonal-inl.h"
#include "batch/transfer-inl.h"

HWY_BEFORE_NAMESPACE();
namespace householder::batch::HWY_NAMESPACE {

Int countLanes() { return kLanes; }

// The operands and results of one group, and room for the rest.
struct Blocks {
  Block a;
  Block b;
  Block x;
  Block y;
  Block values;
  Room room;
};

HWY_INLINE Outcome compute(const Problem& problem, const Blocks& blocks, bool isSingle) {
  const auto [a, b, x, y, values, room] = blocks;
  const double safe = kSafeEpsilons * (isSingle ? 0x1p-23 : 0x1p-52);
  switch (problem.operation) {
    case Operation::Solve:
      return solve(problem, a, b, x, safe, room);
    case Operation::Determinant:
      return determinant(a, x, room);
    case Operation::Cholesky:
      return cholesky(a, x, safe);
    case Operation::Qr:
      return qr(a, x, y, room);
    case Operation::Symeig:
      return symeig(a, values, x);
    default: {
      const bool isWide = a.rows < a.cols;
      return svd(isWide ? a.transposed() : a, isWide ? y : x, values, isWide ? x : y, room);
    }
  }
}

// What overflows the dtype needs care. Only these results can, since the others are orthogonal.
HWY_INLINE Mask fitsDtype(Operation operation, const Blocks& blocks, bool isSingle) {
  const bool isLinear = operation == Operation::Solve || operation == Operation::Determinant;
  return isBounded(
      isLinear                     ? blocks.x
      : operation == Operation::Qr ? blocks.y
                                   : blocks.values,
      isSingle ? std::numeric_limits<float>::max() : std::numeric_limits<double>::max());
}

void solveGroups(const Problem& problem, bool isSingle, Int begin, Int end) {
  const auto [a, b] = std::pair(problem.a, problem.b);
  const auto [x, y, values] = std::tuple(problem.x, problem.y, problem.values);
  const Operation operation = problem.operation;
  // A solve takes the most: five more matrices like A, two like X and five columns.
  const Int vectors = 11 * a.size() + b.size() + 3 * x.size() + y.size() + values.size();
  const Workspace<double> memory(vectors * kLanes);
  Room room{reinterpret_cast<V*>(memory.data())};
  const Blocks blocks{room.take(a.rows, a.cols, a.isRowMajor),
                      room.take(b.rows, b.cols, b.isRowMajor),
                      room.take(x.rows, x.cols),
                      room.take(y.rows, y.cols),
                      room.take(values.rows, values.cols),
                      room};
  for (Int first = begin; first < end; first += kLanes) {
    const Group group{first, end - 1, isSingle};
    load(a, group, blocks.a.data);
    if (b.isWanted()) load(b, group, blocks.b.data);
    if (operation == Operation::Multiply) {
      multiply(blocks.a, blocks.b, blocks.x);
    } else {
      const auto [isSolved, fails] = compute(problem, blocks, isSingle);
      const Mask fits = fitsDtype(operation, blocks, isSingle);
      storeVerdicts({hn::And(isSolved, fits), fails}, group, problem.verdicts);
    }
    if (x.isWanted()) store(blocks.x.data, group, x);
    if (y.isWanted()) store(blocks.y.data, group, y);
    if (values.isWanted()) store(blocks.values.data, group, values);
  }
}

}  // namespace householder::batch::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace householder::batch {

HWY_EXPORT(countLanes);
HWY_EXPORT(solveGroups);

bool suitsLanes(const Problem& problem) {
  const Members& a = problem.a;
  const Int size = std::max({a.size(), problem.b.size(), problem.x.size(), problem.y.size()});
  if (problem.usesLapack || size > tuning::kMostElementsAcross) return false;
  const Int lanes = HWY_DYNAMIC_DISPATCH(countLanes)();
  const Int thirds = lanes >= 8 ? 3 : lanes >= 4 ? 2 : 1;
  const Int order = std::min(a.rows, a.cols);
  switch (problem.operation) {
    case Operation::Multiply:
      return 3 * std::min(order, problem.x.cols) <= thirds * tuning::kLargestMultipliedAcross;
    case Operation::Symeig:
    case Operation::Svd:
      return 3 * order <= thirds * tuning::kLargestRotatedAcross;
    default:
      return 3 * order <= thirds * tuning::kLargestFactoredAcross;
  }
}

void solveAcross(const Problem& problem, bool isSingle, Int begin, Int end) {
  HWY_DYNAMIC_DISPATCH(solveGroups)(problem, isSingle, begin, end);
}

}  // namespace householder::batch
#endif
