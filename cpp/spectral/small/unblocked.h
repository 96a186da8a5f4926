// Small problems are solved in one call, in double precision, by the textbook unblocked methods.
// Each leaves unsolved whatever needs care: an extreme or non-finite element, or slow
// convergence. The staged path then takes over, so that the rules and errors are written once.
#pragma once

#include <cmath>
#include <utility>

#include "runtime/workspace.h"
#include "spectral/reduce/reflector.h"
#include "spectral/rotation.h"

namespace householder::spectral {

constexpr double kRoundoff = std::numeric_limits<double>::epsilon() / 2;

// A matrix that is read through any view.
template <typename T>
struct SmallInput {
  // Copies the matrix, or the Hermitian one of its lower triangle. False unless it is moderate.
  bool load(const Dense<Wide<T>>& to, bool isHermitian) const {
    constexpr double kRange = sizeof(Lane<T>) == 4 ? 0x1p60 : 0x1p200;
    double total = 0;
    for (Int j = 0; j < view.cols; ++j) {
      for (Int i = isHermitian ? j : 0; i < view.rows; ++i) {
        const Wide<T> value = conjugated ? conjugate(view(i, j)) : view(i, j);
        total += abs1(value);
        if (isHermitian) to(j, i) = conjugate(value);
        to(i, j) = isHermitian && i == j ? std::real(value) : value;
      }
    }
    return total < kRange && total > 1 / kRange;
  }

  Strided<T> view;
  bool conjugated;
};

// Cuts matrices from one block of memory.
template <typename T>
class Arena {
 public:
  explicit Arena(Int count) : memory_(count) {}

  Dense<T> take(Int rows, Int cols) {
    used_ += rows * cols;
    return {memory_.data() + used_ - rows * cols, rows, cols, rows};
  }

 private:
  Workspace<T> memory_;
  Int used_ = 0;
};

// Turns x into the vector of a reflector.
template <typename T>
struct SmallReflector : Reflector<T> {
  SmallReflector(T* x, Int length) : Reflector<T>(x, length, tailSquare(x, length)) {}

  static double tailSquare(const T* x, Int length) {
    double sum = 0;
    for (Int i = 1; i < length; ++i) sum += std::norm(x[i]);
    return sum;
  }
};

// A ← (I − tau v vᴴ) A
template <typename T>
void reflectFromLeft(const Dense<T>& a, const T* v, T tau) {
  for (Int j = 0; tau != T{} && j < a.cols; ++j) {
    T* column = a.column(j);
    T sum{};
    for (Int i = 0; i < a.rows; ++i) sum += conjugate(v[i]) * column[i];
    sum *= tau;
    for (Int i = 0; i < a.rows; ++i) column[i] -= sum * v[i];
  }
}

// A ← A (I − tau v vᴴ)
template <typename T>
void reflectFromRight(const Dense<T>& a, const T* v, T tau) {
  for (Int i = 0; tau != T{} && i < a.rows; ++i) {
    T sum{};
    for (Int j = 0; j < a.cols; ++j) sum += a(i, j) * v[j];
    sum *= tau;
    for (Int j = 0; j < a.cols; ++j) a(i, j) -= sum * conjugate(v[j]);
  }
}

// Sets Q to the product of reflectors. Number k is column k of V, from row k + `shift`.
template <typename T>
void multiplyOut(const Dense<T>& v, const T* taus, Int shift, const Dense<T>& q) {
  for (Int j = 0; j < q.cols; ++j) {
    for (Int i = 0; i < q.rows; ++i) q(i, j) = i == j ? 1 : 0;
  }
  for (Int head = q.cols - 1; head >= shift; --head) {
    const Dense<T> corner = q.block(head, head, q.rows - head, q.cols - head);
    reflectFromLeft(corner, &v(head, head - shift), taus[head - shift]);
  }
}

// Reduces A to Hessenberg form with a real subdiagonal, and sets Q unless it has no columns. If A
// is Hermitian, what lies above the diagonal is left unfinished. Takes n (n + 1) from the arena.
template <typename T>
void reduceSmall(const Dense<T>& a, bool isHermitian, const Dense<T>& q, Arena<T>& arena) {
  const Int n = a.cols;
  const Dense<T> reflectors = arena.take(n, n);
  T* taus = arena.take(n, 1).data;
  for (Int j = 0, head = 1; head < n; ++j, ++head) {
    T* v = &reflectors(head, j);
    for (Int i = head; i < n; ++i) v[i - head] = std::exchange(a(i, j), T{});
    const SmallReflector<T> reflector(v, n - head);
    a(head, j) = reflector.beta;
    taus[j] = reflector.tau;
    const Int top = isHermitian ? head : 0;
    reflectFromLeft(a.block(head, head, n - head, n - head), v, conjugate(reflector.tau));
    reflectFromRight(a.block(top, head, n - top, n - head), v, reflector.tau);
  }
  if (q.cols > 0) multiplyOut(reflectors, taus, 1, q);
}

// The rotation that takes (x, y) to (length, 0).
struct Givens {
  Givens(double x, double y) {
    const double square = x * x + y * y;
    if (square > 1e-290) {
      // The root and the quotient are computed side by side.
      length = std::sqrt(square);
      const double inverse = length * (1 / square);
      c = x * inverse;
      s = y * inverse;
    } else if (x != 0 || y != 0) {
      const Givens scaled(x * 0x1p600, y * 0x1p600);
      c = scaled.c;
      s = scaled.s;
      length = scaled.length * 0x1p-600;
    }
  }

  double c = 1;
  double s = 0;
  double length = 0;
};

// Sorts by selection, which moves each column at most once.
template <typename T, typename Before>
void sortWithVectors(double* values, Int n, Before before,
                     std::initializer_list<Dense<T>> vectors) {
  for (Int j = 0; j + 1 < n; ++j) {
    const Int first = std::min_element(values + j, values + n, before) - values;
    if (first == j) continue;
    std::swap(values[j], values[first]);
    for (const Dense<T>& a : vectors) {
      for (Int i = 0; i < a.rows; ++i) std::swap(a(i, j), a(i, first));
    }
  }
}

// Room for a result that may not be wanted, and then has no rows and no columns.
template <typename T>
Dense<T> roomAt(T* data, Int rows, Int cols) {
  return data == nullptr ? Dense<T>{} : Dense<T>{data, rows, cols, rows};
}

}  // namespace householder::spectral
