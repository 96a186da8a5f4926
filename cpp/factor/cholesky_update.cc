// Changes a Cholesky factor by a matrix of low rank: plane rotations add, and hyperbolic ones take
// away. The latter use the new column of L to change X, which is the form that is stable.
#include <cmath>
#include <vector>

#include "generated/kernels/gram_norm.h"
#include "generated/kernels/update_cholesky.h"
#include "kernels/norm_estimate.h"

namespace householder::factor {
namespace {

// Each of the two functions below zeroes x[0] against l[0], which is real.

template <typename T>
void rotateIn(T* l, T* x, Int length) {
  // In double, and by their ratio, so that subnormal elements still give a rotation.
  const double size = std::max<double>(std::real(l[0]), abs1(x[0]));
  const double top = std::real(l[0]) / size;
  const Complex128 added = Complex128(x[0]) / size;
  const double root = std::sqrt(top * top + std::norm(added));
  const auto cosine = static_cast<Lane<T>>(top / root);
  T sine = static_cast<Lane<T>>(added.real() / root);
  if constexpr (kIsComplex<T>) sine = T(added / root);
  l[0] = static_cast<Lane<T>>(root * size);
  for (Int i = 1; i < length; ++i) {
    const T old = l[i];
    l[i] = cosine * old + conjugate(sine) * x[i];
    x[i] = cosine * x[i] - sine * old;
  }
}

// False if the pivot would not be positive.
template <typename T>
bool rotateOut(T* l, T* x, Int length) {
  const Lane<T> top = std::real(l[0]);
  const Lane<T> size = std::abs(x[0]);
  if (!(size < top)) return false;
  const Lane<T> cosine = std::sqrt((top - size) / top * ((top + size) / top));
  const Lane<T> secant = 1 / cosine;
  const T sine = x[0] / top;
  l[0] = top * cosine;
  for (Int i = 1; i < length; ++i) {
    l[i] = (l[i] - conjugate(sine) * x[i]) * secant;
    x[i] = cosine * x[i] - sine * l[i];
  }
  return std::real(l[0]) > 0;
}

}  // namespace

template <typename T>
UpdateCholeskyResult updateCholesky(const UpdateCholeskyArgs<T>& args) {
  const Int n = args.l.rows;
  std::vector<double> diagonal(n);
  for (Int j = 0; j < n; ++j) {
    T* column = args.changed.column(j);
    std::fill_n(column, j, T{});
    std::copy_n(&args.l(j, j), n - j, column + j);
    for (Int k = 0; k < args.x.cols; ++k) {
      T* x = &args.x(j, k);
      if (*x == T{}) continue;
      if (!args.subtracts) {
        rotateIn(column + j, x, n - j);
      } else if (!rotateOut(column + j, x, n - j)) {
        return {static_cast<double>(j), 0, 0};
      }
    }
    for (Int i = j; i < n; ++i) {
      const Complex128 element = column[i];
      diagonal[i] += element.real() * element.real();
      if constexpr (kIsComplex<T>) diagonal[i] += element.imag() * element.imag();
    }
  }
  if (n == 0) return {-1, 0, 0};
  const auto [least, largest] = std::minmax_element(diagonal.begin(), diagonal.end());
  return {-1, *least, *largest};
}

template <typename T>
GramNormResult gramNorm(const GramNormArgs<T>& args) {
  const Strided<T> l = args.l;
  if (l.rows == 0) return {0};
  const Scratch<T> half(l.rows, 1);
  return {estimateNorm<T>(l.rows, [&](T* x, bool /*adjoint*/) {
    gemm(kAdjoint<T>, 'N', 1, l, asColumn(x, l.rows), 0, half);
    gemm('N', 'N', 1, l, half, 0, asColumn(x, l.rows));
  })};
}

}  // namespace householder::factor
