// OpenBLAS's serial routines, through the names that we do not replace.
#pragma once

#include <type_traits>

#include "base/types.h"

namespace householder::cblas {

using N = LapackInt;

constexpr int kColumnMajor = 102;

// Fortran's letters may come in either case.
inline char capital(char letter) { return static_cast<char>(letter & ~0x20); }

// CBLAS's codes for them.
inline int op(char trans) { return trans == 'N' ? 111 : trans == 'T' ? 112 : 113; }
inline int triangle(char uplo) { return uplo == 'U' ? 121 : 122; }
inline int diagonal(char diag) { return diag == 'N' ? 131 : 132; }
inline int place(char side) { return side == 'L' ? 141 : 142; }

// CBLAS takes a real scalar by value, and a complex one by address.
template <typename T>
using Scalar = std::conditional_t<kIsComplex<T>, const T&, T>;

template <typename T>
using Axpy = void(N, Scalar<T>, const T*, N, T*, N);
template <typename T>
using Gemv = void(int, int, N, N, Scalar<T>, const T*, N, const T*, N, Scalar<T>, T*, N);
template <typename T>
using Ger = void(int, N, N, Scalar<T>, const T*, N, const T*, N, T*, N);
template <typename T>
using Hemv = void(int, int, N, Scalar<T>, const T*, N, const T*, N, Scalar<T>, T*, N);
template <typename T>
using Gemm = void(int, int, int, N, N, N, Scalar<T>, const T*, N, const T*, N, Scalar<T>, T*, N);
template <typename T>
using Symm = void(int, int, int, N, N, Scalar<T>, const T*, N, const T*, N, Scalar<T>, T*, N);
template <typename T>
using Trmm = void(int, int, int, int, int, N, N, Scalar<T>, const T*, N, T*, N);
// S is T for a symmetric result, and real for a Hermitian one.
template <typename T, typename S>
using Syrk = void(int, int, int, N, N, Scalar<S>, const T*, N, Scalar<S>, T*, N);
template <typename T, typename S>
using Syr2k = void(int, int, int, N, N, Scalar<T>, const T*, N, const T*, N, Scalar<S>, T*, N);

extern "C" {
Axpy<float> cblas_saxpy;
Axpy<double> cblas_daxpy;
Axpy<Complex64> cblas_caxpy;
Axpy<Complex128> cblas_zaxpy;
Gemv<float> cblas_sgemv;
Gemv<double> cblas_dgemv;
Gemv<Complex64> cblas_cgemv;
Gemv<Complex128> cblas_zgemv;
Ger<float> cblas_sger;
Ger<double> cblas_dger;
Ger<Complex64> cblas_cgerc, cblas_cgeru;
Ger<Complex128> cblas_zgerc, cblas_zgeru;
Hemv<float> cblas_ssymv;
Hemv<double> cblas_dsymv;
Hemv<Complex64> cblas_chemv;
Hemv<Complex128> cblas_zhemv;
Gemm<float> cblas_sgemm;
Gemm<double> cblas_dgemm;
Gemm<Complex64> cblas_cgemm;
Gemm<Complex128> cblas_zgemm;
Symm<float> cblas_ssymm;
Symm<double> cblas_dsymm;
Symm<Complex64> cblas_csymm, cblas_chemm;
Symm<Complex128> cblas_zsymm, cblas_zhemm;
Trmm<float> cblas_strmm, cblas_strsm;
Trmm<double> cblas_dtrmm, cblas_dtrsm;
Trmm<Complex64> cblas_ctrmm, cblas_ctrsm;
Trmm<Complex128> cblas_ztrmm, cblas_ztrsm;
Syrk<float, float> cblas_ssyrk;
Syrk<double, double> cblas_dsyrk;
Syrk<Complex64, Complex64> cblas_csyrk;
Syrk<Complex128, Complex128> cblas_zsyrk;
Syrk<Complex64, float> cblas_cherk;
Syrk<Complex128, double> cblas_zherk;
Syr2k<float, float> cblas_ssyr2k;
Syr2k<double, double> cblas_dsyr2k;
Syr2k<Complex64, Complex64> cblas_csyr2k;
Syr2k<Complex128, Complex128> cblas_zsyr2k;
Syr2k<Complex64, float> cblas_cher2k;
Syr2k<Complex128, double> cblas_zher2k;
}

}  // namespace householder::cblas
