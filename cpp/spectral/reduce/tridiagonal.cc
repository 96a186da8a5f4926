// Reduces a Hermitian matrix to real tridiagonal form, reading its lower triangle once a column.
#include "generated/kernels/tridiagonalize.h"
#include "spectral/reduce/reflector.h"
#include "spectral/reduce/team.h"

namespace householder::spectral {
namespace {

// A member keeps L, where A = L + Lᴴ: the lower triangle with half the diagonal. Then A v is the
// sum of two products with whole blocks of columns.
template <typename T>
void halveDiagonal(Member<T>& member, Int l) {
  const Int j = member.indexOf(l);
  std::fill(&member.own(roundDown(j), l), &member.own(j, l), T{});
  member.own(j, l) = std::real(member.own(j, l)) / 2;
}

template <typename T>
void updateTriangle(Member<T>& member, Int first) {
  for (Int left = first; left < member.own.cols; left = roundUp(left + 1)) {
    const Int right = std::min(roundUp(left + 1), member.own.cols);
    for (Int l = left; l < right; ++l) member.own(member.indexOf(l), l) *= 2;
    member.update(roundDown(member.indexOf(left)), left, right - left);
    for (Int l = left; l < right; ++l) halveDiagonal(member, l);
  }
  member.forget();
}

// Adds the own columns' part of A v to y. Going backwards every other time starts on the columns
// that are still in cache.
template <typename T>
void multiplyTriangle(Member<T>& member, Int first, bool backwards, const T* v, T* y) {
  const Int firstBlock = first / kBlock;
  const Int blocks = roundUp(member.own.cols) / kBlock - firstBlock;
  for (Int step = 0; step < blocks; ++step) {
    const Int start = (firstBlock + (backwards ? blocks - 1 - step : step)) * kBlock;
    const Int left = std::max(start, first);
    const Int count = std::min(start + kBlock, member.own.cols) - left;
    const Int j = member.indexOf(left);
    const Int top = roundDown(j);
    const Dense<T> block = member.own.block(top, left, member.end() - top, count);
    T dots[kBlock];
    pass(Dots<T>{block, v + top, dots}, Sum<T>{block, v + j, y + top});
    for (Int k = 0; k < count; ++k) y[j + k] += dots[k];
  }
}

template <typename T>
void postFullColumn(Member<T>& member, Int j) {
  member.postColumn(j, roundDown(j));
  if (member.owns(j)) member.postedColumn()[j] += member.own(j, member.countBefore(j));
}

template <typename T>
class Reducer {
 public:
  Reducer(Member<T>& member, const TridiagonalizeArgs<T>& out) : member_(member), out_(out) {
    for (Int l = 0; l < member.own.cols; ++l) {
      member.load(out.a, l, member.indexOf(l));
      halveDiagonal(member, l);
    }
    postFullColumn(member, 0);
    member.postSum(w_, 0);
  }

  bool advance() {
    const Int j = column_++;
    member_.meet(w_, next_, roundDown(j));
    if (tau_ != T{}) reflect(j);
    std::swap(v_, next_);
    if (member_.owns(j)) out_.d[j] = std::real(v_[j]);
    if (j + 1 == out_.a.rows) return false;
    multiplyByReflector(j);
    return true;
  }

 private:
  // Turns column j into v, and posts the own part of A v and the next column.
  void multiplyByReflector(Int j) {
    const Int head = j + 1;
    const Int top = roundDown(head);
    const Int first = member_.countBefore(head);
    const Reflector<T> reflector(v_, top, head, member_.end());
    tau_ = reflector.tau;
    if (member_.owns(j)) {
      std::copy(v_ + head, v_ + out_.a.rows, &out_.a(head, j));
      out_.e[j] = reflector.beta;
      out_.tau[j] = tau_;
    }
    std::fill(w_ + top, w_ + member_.end(), T{});
    if (tau_ != T{}) {
      member_.gather(v_, first, ownV_);
      multiplyTriangle(member_, first, j % 2 == 1, v_, w_);
      member_.correctSum(ownV_, first, w_, top);
    }
    postFullColumn(member_, head);
    member_.postSum(w_, top);
  }

  // Hᴴ A H = A − v wᴴ − w vᴴ, where w = tau A v − |tau|² (vᴴ A v) v / 2.
  void reflect(Int head) {
    const Int top = roundDown(head);
    const Int end = member_.end();
    const Int first = member_.countBefore(head);
    const T tau = tau_;
    const T shift = -std::norm(tau) * std::real(dot(v_, w_, top, end)) / 2;
    std::fill(w_ + top, w_ + head, T{});
    for (Int i = head; i < out_.a.rows; ++i) w_[i] = tau * w_[i] + shift * v_[i];
    addMultiple(-conjugate(w_[head]), v_, next_, top, end);
    addMultiple(T{-1}, w_, next_, top, end);
    member_.gather(w_, first, ownW_);
    member_.defer(v_, top, ownW_, first);
    member_.defer(w_, top, ownV_, first);
    if (member_.isFull()) updateTriangle(member_, member_.countBefore(head + 1));
  }

  Member<T>& member_;
  const TridiagonalizeArgs<T> out_;
  T* v_ = member_.vector(0);
  T* next_ = member_.vector(1);
  T* w_ = member_.vector(2);
  T* ownV_ = member_.vector(3);
  T* ownW_ = member_.vector(4);
  T tau_{};
  Int column_ = 0;
};

}  // namespace

template <typename T>
void tridiagonalize(const TridiagonalizeArgs<T>& args) {
  reduceInTeam<Reducer<T>>(args.a, args);
}

}  // namespace householder::spectral
