// The BLAS and LAPACK routines that the factorizations call, on column-major matrices.
#pragma once

#include <algorithm>
#include <cstddef>
#include <tuple>

#include "binding/call.h"
#include "kernels/product/tiles.h"

namespace householder::factor {

namespace fortran {

// Fortran takes every argument by address, and then the length of each string.
using I = const LapackInt&;
using C = const char&;
using Length = std::size_t;

template <typename T>
using Gemm = void(C, C, I, I, I, const T&, const T*, I, const T*, I, const T&, T*, I, Length,
                  Length);
template <typename T>
using Gemv = void(C, I, I, const T&, const T*, I, const T*, I, const T&, T*, I, Length);
template <typename T>
using Herk = void(C, C, I, I, const Lane<T>&, const T*, I, const Lane<T>&, T*, I, Length, Length);
template <typename T>
using Larfg = void(I, T&, T*, I, T&);

extern "C" {
Gemm<float> sgemm_;
Gemm<double> dgemm_;
Gemm<Complex64> cgemm_;
Gemm<Complex128> zgemm_;
Gemv<float> sgemv_;
Gemv<double> dgemv_;
Gemv<Complex64> cgemv_;
Gemv<Complex128> zgemv_;
Herk<float> ssyrk_;
Herk<double> dsyrk_;
Herk<Complex64> cherk_;
Herk<Complex128> zherk_;
Larfg<float> slarfg_;
Larfg<double> dlarfg_;
Larfg<Complex64> clarfg_;
Larfg<Complex128> zlarfg_;
}

// The routine for T among those for the four precisions.
template <typename T, typename... Routines>
constexpr auto* pick(Routines*... routines) {
  constexpr std::size_t kIndex = (kIsComplex<T> ? 2 : 0) + (sizeof(Lane<T>) == 8 ? 1 : 0);
  return std::get<kIndex>(std::tuple(routines...));
}

inline LapackInt narrow(Int value) { return static_cast<LapackInt>(value); }

}  // namespace fortran

// The letter for the conjugate transpose.
template <typename T>
constexpr char kAdjoint = kIsComplex<T> ? 'C' : 'T';

// C ← alpha op(A) op(B) + beta C. C is not read when beta is 0.
template <typename T>
void gemm(char transA, char transB, double alpha, const Strided<T>& a, const Strided<T>& b,
          double beta, const Strided<T>& c) {
  using namespace fortran;
  const Int depth = transA == 'N' ? a.cols : a.rows;
  if (c.size() == 0 || (depth == 0 && beta == 1)) return;
  const T scale = static_cast<Lane<T>>(alpha);
  const T keep = static_cast<Lane<T>>(beta);
  if (c.cols == 1 && transB == 'N') {
    // gemv multiplies by beta, and some kernels' 0 × NaN is NaN.
    if (beta == 0) std::fill_n(c.data, c.rows, T{});
    return pick<T>(sgemv_, dgemv_, cgemv_, zgemv_)(transA, narrow(a.rows), narrow(a.cols), scale,
                                                   a.data, narrow(a.colStride), b.data, 1,
                                                   beta == 0 ? T{1} : keep, c.data, 1, 1);
  }
  if constexpr (!kIsComplex<T>) {
    // Beyond its small-matrix kernels OpenBLAS packs B and scales C in passes of their own.
    const bool isLarge =
        depth >= 32 && std::min(c.rows, c.cols) >= 32 && c.size() > 1'000'000 / depth;
    if (isLarge && transB == 'N' &&
        multiplyByTiles(scale, transA == 'N' ? a : a.transposed(), b, keep, c)) {
      return;
    }
  }
  pick<T>(sgemm_, dgemm_, cgemm_, zgemm_)(
      transA, transB, narrow(c.rows), narrow(c.cols), narrow(depth), scale, a.data,
      narrow(a.colStride), b.data, narrow(b.colStride), keep, c.data, narrow(c.colStride), 1, 1);
}

// C ← C − A Aᴴ in the lower triangle.
template <typename T>
void subtractGram(const Strided<T>& a, const Strided<T>& c) {
  using namespace fortran;
  pick<T>(ssyrk_, dsyrk_, cherk_, zherk_)('L', 'N', narrow(c.rows), narrow(a.cols), -1, a.data,
                                          narrow(a.colStride), 1, c.data, narrow(c.colStride), 1,
                                          1);
}

// Finds the reflector that zeroes all of x but its first element, stores it there and returns tau.
template <typename T>
T larfg(T* x, Int length) {
  using namespace fortran;
  T tau{};
  pick<T>(slarfg_, dlarfg_, clarfg_, zlarfg_)(narrow(length), x[0], x + 1, 1, tau);
  return tau;
}

}  // namespace householder::factor
