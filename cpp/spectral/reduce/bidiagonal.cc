// Reduces a square or tall matrix to real upper bidiagonal form. The products with the left and the
// right reflector share one pass, after Howell, Demmel, Fulton, Hammarling and Marmol: the right
// one is a multiple of a row that the left one's product gives entry by entry.
#include <optional>

#include "generated/kernels/bidiagonalize.h"
#include "spectral/reduce/reflector.h"
#include "spectral/reduce/team.h"

namespace householder::spectral {
namespace {

template <typename T>
class Reducer {
 public:
  Reducer(Member<T>& member, const BidiagonalizeArgs<T>& out) : member_(member), out_(out) {
    for (Int l = 0; l < member.own.cols; ++l) member.load(out.a, l, 0);
    member.postColumn(0, 0);
    member.postSum(z_, 0);
  }

  bool advance() {
    const Int j = column_;
    member_.meet(z_, u_, top_);
    if (j > 0) {
      if (!right_ && !findRightReflector(j)) return true;
      reflectRight(j, right_->tau, right_->scale);
      right_.reset();
    }
    top_ = roundDown(j);
    const Reflector<T> left(u_, top_, j, member_.end());
    if (member_.owns(j)) {
      std::copy(u_ + j, u_ + out_.a.rows, &out_.a(j, j));
      out_.d[j] = left.beta;
      out_.leftTau[j] = left.tau;
    }
    if (++column_ == out_.a.cols) return false;
    reflectLeft(j, left.tau);
    return true;
  }

 private:
  Dense<T> columns(Int first, Int count) const {
    return member_.own.block(top_, first, member_.end() - top_, count);
  }

  // Subtracts u yᴴ, where y = tau Aᴴ u. Posts the conjugate r of the new row j and the new column
  // j + 1. Leaves in z the own part of the product of the later columns with r.
  void reflectLeft(Int j, T tau) {
    const Int first = member_.countBefore(j + 1);
    const Int later = member_.countBefore(j + 2);
    const Int last = member_.own.cols;
    std::fill(y_ + roundDown(first), y_ + last, T{});
    member_.correctDots(u_, top_, y_, first);
    member_.readRow(j, ownRow_, first);
    std::fill(z_ + top_, z_ + member_.end(), T{});

    // One group comes from memory for its dot products while the one before is added from cache.
    constexpr Int kGroup = 4;
    const Int groups = (last - first + kGroup - 1) / kGroup;
    Sum<T> behind{columns(0, 0), ownRow_, z_ + top_};
    for (Int step = 0; step < groups; ++step) {
      const Int left = first + (j % 2 == 0 ? step : groups - 1 - step) * kGroup;
      const Int right = std::min(last, left + kGroup);
      T dots[kGroup];
      pass(Dots<T>{columns(left, right - left), u_ + top_, dots}, behind);
      for (Int l = left; l < right; ++l) {
        y_[l] = tau * (y_[l] + dots[l - left]);
        ownRow_[l] -= y_[l];
      }
      const Int start = std::max(left, later);
      behind = {columns(start, right - start), ownRow_ + start, z_ + top_};
    }
    pass(behind);

    member_.defer(u_, top_, y_, first);
    T* posted = member_.postedRow();
    for (Int l = first; l < last; ++l) posted[member_.indexOf(l)] = ownRow_[l];
    std::fill(ownRow_ + roundDown(later), ownRow_ + later, T{});
    member_.correctSum(ownRow_, later, z_, top_);
    member_.postColumn(j + 1, top_);
    member_.postSum(z_, top_);
  }

  // Turns the posted row into v. Returns false if its product with A takes another round.
  bool findRightReflector(Int head) {
    const Int n = out_.a.cols;
    std::copy(member_.receivedRow() + head, member_.receivedRow() + n, v_ + head);
    Reflector<T>& right = right_.emplace(v_, roundDown(head), head, roundUp(n));
    if (member_.owns(head)) {
      std::copy(v_ + head, v_ + n, &out_.right(head - 1, head - 1));
      out_.e[head - 1] = right.beta;
      out_.rightTau[head - 1] = right.tau;
    }
    const Int later = member_.countBefore(head + 1);
    member_.gather(v_, later, ownRow_);
    if (right.scale != T{} || right.tau == T{}) return true;
    multiplyAgain(head, later);
    right.scale = 1;
    return false;
  }

  // Subtracts x vᴴ, where x = tau A v. Leaves the new column `head` in u.
  void reflectRight(Int head, T tau, T scale) {
    const Int later = member_.countBefore(head + 1);
    for (Int i = top_; i < member_.end(); ++i) {
      z_[i] = tau * (u_[i] + scale * z_[i]);
      u_[i] -= z_[i];
    }
    member_.defer(z_, top_, ownRow_, later);
    if (!member_.isFull()) return;
    member_.update(top_, later, member_.own.cols - later);
    member_.forget();
  }

  // The product with a tiny row may have underflowed, so this takes it with v itself.
  void multiplyAgain(Int head, Int later) {
    std::fill(z_ + top_, z_ + member_.end(), T{});
    pass(Sum<T>{columns(later, member_.own.cols - later), ownRow_ + later, z_ + top_});
    member_.correctSum(ownRow_, later, z_, top_);
    member_.postColumn(head, top_);
    member_.postSum(z_, top_);
  }

  Member<T>& member_;
  const BidiagonalizeArgs<T>& out_;
  T* u_ = member_.vector(0);
  T* v_ = member_.vector(1);
  T* z_ = member_.vector(2);
  T* y_ = member_.vector(3);
  T* ownRow_ = member_.vector(4);
  std::optional<Reflector<T>> right_;
  Int top_ = 0;
  Int column_ = 0;
};

}  // namespace

template <typename T>
void bidiagonalize(const BidiagonalizeArgs<T>& args) {
  reduceInTeam<Reducer<T>>(args.a, args);
}

}  // namespace householder::spectral
