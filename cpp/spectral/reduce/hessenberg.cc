// Reduces a square matrix to upper Hessenberg form, with one pass for both sides of a reflector.
#include "binding/registry.h"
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

template <typename T>
void reduce(Member<T>& member, const Dense<T>& a, const Dense<T>& reflectors, T* taus) {
  const Int n = a.rows;
  const Int end = member.end();
  T* v = member.vector(0);
  T* next = member.vector(1);
  T* y = member.vector(2);
  T* z = member.vector(3);
  T* ownV = member.vector(4);
  for (Int l = 0; l < member.own.cols; ++l) member.load(a, l, 0);
  member.postColumn(0, 0);
  member.meet(y, v, 0);

  for (Int j = 0;; ++j, std::swap(v, next)) {
    const Int head = j + 1;
    if (member.owns(j)) std::copy_n(v, head, a.column(j));
    if (head == n) return;
    const Int first = member.countBefore(head);
    const Reflector<T> reflector(v, 0, head, end);
    const T tau = reflector.tau;
    if (member.owns(j)) {
      a(head, j) = reflector.beta;
      std::fill(a.column(j) + head + 1, a.column(j) + n, T{});
      std::copy(v + head, v + n, &reflectors(j, j));
      taus[j] = tau;
    }

    // Hᴴ A H = A − v zᴴ − y vᴴ, where z = tau Aᴴ v and y = tau A v − |tau|² (vᴴ A v) v.
    std::fill_n(y, end, T{});
    if (tau != T{}) {
      member.gather(v, first, ownV);
      multiplyBothWays(member, first, j % 2 == 1, v, ownV, y, z);
      for (Int l = first; l < member.own.cols; ++l) z[l] *= tau;
      member.defer(v, 0, z, first);
    }
    member.postColumn(head, 0);
    member.meet(y, next, 0);
    if (tau == T{}) continue;

    const T shift = -std::norm(tau) * dot(v, y, roundDown(head), end);
    for (Int i = 0; i < n; ++i) {
      y[i] = tau * y[i] + shift * v[i];
      next[i] -= y[i];
    }
    member.defer(y, 0, ownV, first);
    if (!member.isFull()) continue;
    member.update(0, first, member.own.cols - first);
    member.forget();
  }
}

// hessenberg(dtype, n, a, reflectors, tau) overwrites A with H. The reflectors go in the lower
// triangle of a matrix of order n − 1.
void hessenberg(Call& call) {
  withFloatType(call.floatDType(), [&](auto zero) {
    using T = decltype(zero);
    const Int n = call.integer("n", 1);
    const Dense<T> a = readDense<T>(call, "a", n, n);
    const Dense<T> reflectors = readDense<T>(call, "reflectors", n - 1, n - 1);
    T* tau = readVector<T>(call, "tau", n - 1);
    call.run(a.size(), [=](Outputs&) {
      reduceInTeam(a, [&](Member<T>& member) { reduce(member, a, reflectors, tau); });
    });
  });
}

const Registration hessenbergRoutine("hessenberg", hessenberg);

}  // namespace
}  // namespace householder::spectral
