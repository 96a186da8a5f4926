// Reduces a square matrix to upper Hessenberg form, with one pass for both sides of a reflector.
#include "generated/kernels/reduce_to_hessenberg.h"
#include "spectral/reduce/reflector.h"
#include "spectral/reduce/team.h"

namespace householder::spectral {
namespace {

// For the own columns from `first`: adds their part of A v to y, and sets z to Aᴴ v.
template <typename T>
void multiplyBothWays(Member<T>& member, Int first, bool backwards, T* v, T* ownV, T* y, T* z) {
  const Int groups = (member.own.cols - first + kBlock - 1) / kBlock;
  for (Int step = 0; step < groups; ++step) {
    const Int left = first + (backwards ? groups - 1 - step : step) * kBlock;
    const Int count = std::min(kBlock, member.own.cols - left);
    const Dense<T> block = member.own.block(0, left, member.end(), count);
    pass(Dots<T>{block, v, z + left}, Sum<T>{block, ownV + left, y});
  }
  member.correctSum(ownV, first, y, 0);
  member.correctDots(v, 0, z, first);
}

// Hᴴ A H = A − v zᴴ − y vᴴ, where z = tau Aᴴ v and y = tau A v − |tau|² (vᴴ A v) v.
template <typename T>
class Reducer {
 public:
  Reducer(Member<T>& member, const ReduceToHessenbergArgs<T>& out) : member_(member), out_(out) {
    for (Int l = 0; l < member.own.cols; ++l) member.load(out.a, l, 0);
    member.postColumn(0, 0);
    member.postSum(y_, 0);
  }

  bool advance() {
    const Int j = column_++;
    member_.meet(y_, next_, 0);
    if (tau_ != T{}) reflectRight(j);
    std::swap(v_, next_);
    if (member_.owns(j)) std::copy_n(v_, j + 1, out_.a.column(j));
    if (j + 1 == out_.a.rows) return false;
    reflectLeft(j);
    return true;
  }

 private:
  // Turns column j into v and subtracts v zᴴ. Posts the own part of A v and the next column.
  void reflectLeft(Int j) {
    const Dense<T>& a = out_.a;
    const Int head = j + 1;
    const Int first = member_.countBefore(head);
    const Reflector<T> reflector(v_, 0, head, member_.end());
    const T tau = tau_ = reflector.tau;
    if (member_.owns(j)) {
      a(head, j) = reflector.beta;
      std::fill(a.column(j) + head + 1, a.column(j) + a.rows, T{});
      std::copy(v_ + head, v_ + a.rows, &out_.reflectors(j, j));
      out_.tau[j] = tau;
    }
    std::fill_n(y_, member_.end(), T{});
    if (tau != T{}) {
      member_.gather(v_, first, ownV_);
      multiplyBothWays(member_, first, j % 2 == 1, v_, ownV_, y_, z_);
      for (Int l = first; l < member_.own.cols; ++l) z_[l] *= tau;
      member_.defer(v_, 0, z_, first);
    }
    member_.postColumn(head, 0);
    member_.postSum(y_, 0);
  }

  // Subtracts y vᴴ.
  void reflectRight(Int head) {
    const Int first = member_.countBefore(head);
    const T tau = tau_;
    const T shift = -std::norm(tau) * dot(v_, y_, roundDown(head), member_.end());
    for (Int i = 0; i < out_.a.rows; ++i) {
      y_[i] = tau * y_[i] + shift * v_[i];
      next_[i] -= y_[i];
    }
    member_.defer(y_, 0, ownV_, first);
    if (!member_.isFull()) return;
    member_.update(0, first, member_.own.cols - first);
    member_.forget();
  }

  Member<T>& member_;
  const ReduceToHessenbergArgs<T> out_;
  T* v_ = member_.vector(0);
  T* next_ = member_.vector(1);
  T* y_ = member_.vector(2);
  T* z_ = member_.vector(3);
  T* ownV_ = member_.vector(4);
  T tau_{};
  Int column_ = 0;
};

}  // namespace

template <typename T>
void reduceToHessenberg(const ReduceToHessenbergArgs<T>& args) {
  reduceInTeam<Reducer<T>>(args.a, args);
}

}  // namespace householder::spectral
