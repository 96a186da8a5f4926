// How a call to BLAS is cut into pieces for our threads. The cuts depend on the sizes and on the
// thread count, and never on the load.
#pragma once

#include <algorithm>
#include <cmath>

#include "base/types.h"
#include "runtime/parallel.h"
#include "tuning/threads.h"

namespace householder::host {

// Cuts fall on multiples of this, where the kernels' own tiles end.
constexpr Int kCutStep = 8;

// The threads that so many multiply-adds are worth.
template <typename T>
Int threadsFor(Int m, Int n, Int depth, Int workPerThread) {
  const double work =
      static_cast<double>(m * n) * static_cast<double>(depth * (kIsComplex<T> ? 4 : 1));
  const auto least = static_cast<double>(workPerThread);
  if (work < 2 * least) return 1;
  return static_cast<Int>(std::min<double>(usableThreads(), work / least));
}

template <typename T>
Int threadsForProduct(Int m, Int n, Int depth) {
  return threadsFor<T>(m, n, depth, tuning::kProductWorkPerThread);
}

template <typename T>
Int threadsForPass(Int m, Int n) {
  return threadsFor<T>(m, n, 1, tuning::kPassElementsPerThread);
}

// Where piece i of so many begins, if all have the same length.
inline Int evenCut(Int length, Int pieces, Int i) {
  return i == pieces ? length : (length * i / pieces + kCutStep / 2) / kCutStep * kCutStep;
}

// Pieces for those threads along `length`. Each packs the other operand again, so only long work
// gets more than one a thread. The rest can then go to a thread that is faster, or comes late.
inline Int piecesFor(Int length, Int threads) {
  constexpr Int kLongPiece = 768;
  if (threads == 1) return 1;
  const Int each = std::max<Int>(length / (threads * kLongPiece), 1);
  return std::clamp<Int>(length / kCutStep, 1, threads * std::min<Int>(each, 16));
}

// Runs `body(i)` for each piece, and on the same thread from call to call where it can.
template <typename Body>
void forEachPiece(Int pieces, const Body& body) {
  if (pieces == 1) return body(0);
  parallelRanges(pieces, 1, [&](Int i, Int /*end*/) { body(i); });
}

// Runs `body(first, count)` over 0…`length`.
template <typename Body>
void inSlices(LapackInt length, Int threads, const Body& body) {
  const Int pieces = piecesFor(length, threads);
  if (pieces == 1) return body(0, length);
  forEachPiece(pieces, [&](Int i) {
    const Int first = evenCut(length, pieces, i);
    body(first, static_cast<LapackInt>(evenCut(length, pieces, i + 1) - first));
  });
}

// Some columns of a triangle: a block on the diagonal, and the `height` rows from `top` beside it.
struct Trapezoid {
  Int left;
  LapackInt width;
  Int top;
  LapackInt height;
};

// Piece i of so many of equal area.
inline Trapezoid trapezoidOf(char uplo, Int order, Int pieces, Int i) {
  const auto cut = [&](Int piece) {
    if (piece == pieces) return order;
    const double share = static_cast<double>(piece) / static_cast<double>(pieces);
    const double at = uplo == 'U' ? std::sqrt(share) : 1 - std::sqrt(1 - share);
    return static_cast<Int>(at * static_cast<double>(order)) / kCutStep * kCutStep;
  };
  const Int left = cut(i);
  const Int right = cut(i + 1);
  return {left, static_cast<LapackInt>(right - left), uplo == 'U' ? 0 : right,
          static_cast<LapackInt>(uplo == 'U' ? left : order - right)};
}

}  // namespace householder::host
