// Reduces a Hermitian matrix to real tridiagonal form, reading its lower triangle once a column.
#include "binding/registry.h"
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
void reduce(Member<T>& member, const Dense<T>& a, Lane<T>* d, Lane<T>* e, T* taus) {
  const Int n = a.rows;
  const Int end = member.end();
  T* v = member.vector(0);
  T* next = member.vector(1);
  T* w = member.vector(2);
  T* ownV = member.vector(3);
  T* ownW = member.vector(4);
  for (Int l = 0; l < member.own.cols; ++l) {
    member.load(a, l, member.indexOf(l));
    halveDiagonal(member, l);
  }
  postFullColumn(member, 0);
  member.meet(w, v, 0);

  for (Int j = 0;; ++j, std::swap(v, next)) {
    if (member.owns(j)) d[j] = std::real(v[j]);
    const Int head = j + 1;
    if (head == n) return;
    const Int top = roundDown(head);
    const Int first = member.countBefore(head);
    const Reflector<T> reflector(v, top, head, end);
    const T tau = reflector.tau;
    if (member.owns(j)) {
      std::copy(v + head, v + n, &a(head, j));
      e[j] = reflector.beta;
      taus[j] = tau;
    }

    std::fill(w + top, w + end, T{});
    if (tau != T{}) {
      member.gather(v, first, ownV);
      multiplyTriangle(member, first, j % 2 == 1, v, w);
      member.correctSum(ownV, first, w, top);
    }
    postFullColumn(member, head);
    member.meet(w, next, top);
    if (tau == T{}) continue;

    // Hᴴ A H = A − v wᴴ − w vᴴ, where w = tau A v − |tau|² (vᴴ A v) v / 2.
    const T shift = -std::norm(tau) * std::real(dot(v, w, top, end)) / 2;
    std::fill(w + top, w + head, T{});
    for (Int i = head; i < n; ++i) w[i] = tau * w[i] + shift * v[i];
    addMultiple(-conjugate(w[head]), v, next, top, end);
    addMultiple(T{-1}, w, next, top, end);
    member.gather(w, first, ownW);
    member.defer(v, top, ownW, first);
    member.defer(w, top, ownV, first);
    if (member.isFull()) updateTriangle(member, member.countBefore(head + 1));
  }
}

// tridiagonalize(dtype, n, a, d, e, tau) leaves reflector j in column j of A, from row j + 1.
void tridiagonalize(Call& call) {
  withFloatType(call.floatDType(), [&](auto zero) {
    using T = decltype(zero);
    const Int n = call.integer("n", 1);
    const Dense<T> a = readDense<T>(call, "a", n, n);
    Lane<T>* d = readVector<Lane<T>>(call, "d", n);
    Lane<T>* e = readVector<Lane<T>>(call, "e", n - 1);
    T* tau = readVector<T>(call, "tau", n - 1);
    call.run(a.size(), [=](Outputs&) {
      reduceInTeam(a, [&](Member<T>& member) { reduce(member, a, d, e, tau); });
    });
  });
}

const Registration tridiagonalizeRoutine("tridiagonalize", tridiagonalize);

}  // namespace
}  // namespace householder::spectral
