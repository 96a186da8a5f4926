// What the three two-sided reductions share. Each member of a team keeps some of the columns in
// its own cache from start to end. For each reflector the members meet once, to add up their parts
// of a matrix-vector product; all then repeat the same short computation on the same numbers.
// A member is not a thread: from one meeting to the next, any thread may act for it.
#pragma once

#include <optional>
#include <vector>

#include "kernels/blas.h"
#include "runtime/parallel.h"
#include "runtime/rounds.h"
#include "runtime/workspace.h"
#include "spectral/reduce/passes.h"
#include "tuning/threads.h"

namespace householder::spectral {

// Columns are dealt to the members in blocks of this width.
constexpr Int kBlock = kRowStep;
// The rank of the updates that are saved up for one matrix product.
constexpr Int kMostPending = 32;

// One member's columns. Their current values are `own` − P Qᴴ.
template <typename T>
class Member {
 public:
  // How many columns of memory a member needs besides its own.
  static constexpr Int kSpareColumns = 2 * kMostPending + 6;

  // For each of two alternating rounds, `board` holds a column, a row and each member's sum.
  Member(const Dense<T>& board, const Dense<T>& a, const Dense<T>& memory, int rank, int size)
      : board_(board), rank_(rank), size_(size) {
    const Dense<T> spare = memory.block(0, 0, memory.rows, kSpareColumns);
    std::fill_n(spare.data, spare.colStride * spare.cols, T{});
    p_ = spare.block(0, 0, spare.rows, kMostPending);
    q_ = spare.block(0, kMostPending, spare.rows, kMostPending);
    vectors_ = spare.block(0, 2 * kMostPending, spare.rows, 6);
    own = memory.block(0, kSpareColumns, memory.rows, countBefore(a.cols));
  }

  Dense<T> own{};

  // The rows of a column, with its padding of zeros.
  Int end() const { return own.rows; }
  bool owns(Int j) const { return j / kBlock % size_ == rank_; }
  // The matrix's index for own column `l`.
  Int indexOf(Int l) const { return (l / kBlock * size_ + rank_) * kBlock + l % kBlock; }
  // How many own columns come before column j, which is its place if it is one of them.
  Int countBefore(Int j) const {
    const Int round = kBlock * size_;
    return j / round * kBlock + std::clamp<Int>(j % round - rank_ * kBlock, 0, kBlock);
  }
  // One of six private vectors, which start as zeros.
  T* vector(Int number) const { return vectors_.column(number); }

  void load(const Dense<T>& a, Int l, Int top) {
    std::copy(&a(top, indexOf(l)), &a(0, indexOf(l)) + a.rows, &own(top, l));
    std::fill(own.column(l) + a.rows, own.column(l) + end(), T{});
  }

  // Picks from x the entries for the own columns from `first`.
  void gather(const T* x, Int first, T* picked) const {
    for (Int l = first / kBlock * kBlock; l < own.cols; l += kBlock) {
      std::copy_n(x + indexOf(l), kBlock, picked + l);
    }
    std::fill(picked + roundDown(first), picked + first, T{});
  }

  // Subtracts p qᴴ, for now in name only. q has an entry for each own column from `first`.
  void defer(const T* p, Int top, const T* q, Int first) {
    std::copy(p + top, p + end(), &p_(top, pending_));
    std::copy(q + first, q + own.cols, &q_(first, pending_));
    ++pending_;
  }

  bool isFull() const { return pending_ == kMostPending; }

  // Applies the deferred updates to `count` own columns. Call `forget` once all have had them.
  void update(Int top, Int first, Int count) {
    gemm<T>('N', kAdjoint<T>, -1, p_.block(top, 0, end() - top, pending_),
            q_.block(first, 0, count, pending_), 1, own.block(top, first, end() - top, count));
  }
  void forget() { pending_ = 0; }

  // y ← y − P Qᴴ x, for an x that is zero from `roundDown(first)` to `first`.
  void correctSum(const T* x, Int first, T* y, Int top) {
    T weights[kMostPending];
    pass(Dots<T>{ownRowsOfQ(first), x + roundDown(first), weights});
    subtract(p_.block(top, 0, end() - top, pending_), weights, y + top);
  }

  // y ← y − Q Pᴴ x, for the own columns from `first`.
  void correctDots(const T* x, Int top, T* y, Int first) {
    T weights[kMostPending];
    pass(Dots<T>{p_.block(top, 0, end() - top, pending_), x + top, weights});
    subtract(ownRowsOfQ(first), weights, y + roundDown(first));
  }

  // Adds what is deferred to `column`, a copy of own column `l`.
  void correctColumn(Int l, T* column, Int top) {
    T weights[kMostPending];
    for (Int k = 0; k < pending_; ++k) weights[k] = conjugate(q_(l, k));
    subtract(p_.block(top, 0, end() - top, pending_), weights, column + top);
  }

  // The conjugate of the current row i, for the own columns from `first`.
  void readRow(Int i, T* row, Int first) {
    T weights[kMostPending];
    for (Int k = 0; k < pending_; ++k) weights[k] = conjugate(p_(i, k));
    std::fill(row + roundDown(first), row + first, T{});
    for (Int l = first; l < own.cols; ++l) row[l] = conjugate(own(i, l));
    subtract(ownRowsOfQ(first), weights, row + roundDown(first));
  }

  // Where to put what the others will read after the next meeting.
  T* postedColumn() const { return posted(round_, 0); }
  T* postedRow() const { return posted(round_, 1); }

  // Posts the current column j, if it is an own one.
  void postColumn(Int j, Int top) {
    if (!owns(j)) return;
    const Int l = countBefore(j);
    std::copy(&own(top, l), own.column(l) + end(), postedColumn() + top);
    correctColumn(l, postedColumn(), top);
  }

  // Ends the member's part of a round.
  void postSum(const T* sum, Int top) {
    if (size_ > 1) std::copy(sum + top, sum + end(), posted(round_, 2 + rank_) + top);
  }

  // Begins the next. Then `sum` is the total of everyone's, and `column` is the posted one.
  void meet(T* sum, T* column, Int top) {
    if (size_ > 1) {
      // All add in one order, so that all get the same bits.
      std::copy(posted(round_, 2) + top, posted(round_, 2) + end(), sum + top);
      for (int rank = 1; rank < size_; ++rank) {
        addMultiple(T{1}, posted(round_, 2 + rank), sum, top, end());
      }
    }
    std::copy(postedColumn() + top, postedColumn() + end(), column + top);
    ++round_;
  }

  // The row that was posted for the last meeting.
  const T* receivedRow() const { return posted(round_ - 1, 1); }

 private:
  Dense<T> ownRowsOfQ(Int first) const {
    return q_.block(roundDown(first), 0, roundUp(own.cols) - roundDown(first), pending_);
  }

  static void subtract(const Dense<T>& a, T* weights, T* y) {
    for (Int k = 0; k < a.cols; ++k) weights[k] = -weights[k];
    pass(Sum<T>{a, weights, y});
  }

  // A member that runs ahead writes to the other half of the board.
  T* posted(Int round, Int slot) const { return board_.column(2 * slot + round % 2); }

  Dense<T> board_;
  Int rank_;
  Int size_;
  Dense<T> p_{};
  Dense<T> q_{};
  Dense<T> vectors_{};
  Int pending_ = 0;
  Int round_ = 0;
};

// Reduces a matrix that is at least as tall as it is wide. Each member has a Reducer(member, out),
// whose constructor posts the first round. Its `advance()` meets the others and posts the next, or
// returns false at the end.
template <typename Reducer, typename T, typename Out>
void reduceInTeam(const Dense<T>& a, const Out& out) {
  constexpr int kLargestTeam = 16;
  const auto size = static_cast<int>(std::clamp<Int>(a.cols / tuning::kColumnsPerMember, 1,
                                                     std::min(usableThreads(), kLargestTeam)));
  const Int rows = roundUp(a.rows);
  // An odd number of cache lines spreads a row over all the sets of the cache.
  constexpr Int kLine = 64 / sizeof(T);
  const Int leading = (rows / kLine | 1) * kLine;
  const Int boardColumns = 2 * (Int{2} + size);
  const Workspace<T> memory(
      leading * (boardColumns + a.cols + size * (2 * kBlock + Member<T>::kSpareColumns)));
  const Dense<T> board{memory.data(), rows, boardColumns, leading};
  std::fill_n(memory.data(), leading * boardColumns, T{});

  struct alignas(64) Seat {
    std::optional<Member<T>> member;
    std::optional<Reducer> reducer;
  };
  std::vector<Seat> seats(size);
  runRounds(size, [&](int rank) {
    auto& [member, reducer] = seats[rank];
    if (reducer) return reducer->advance();
    const Int width = a.cols / size + 2 * kBlock + Member<T>::kSpareColumns;
    const Dense<T> share{board.column(boardColumns + rank * width), rows, width, leading};
    reducer.emplace(member.emplace(board, a, share, rank, size), out);
    return true;
  });
}

}  // namespace householder::spectral
