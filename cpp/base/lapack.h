// The BLAS and LAPACK routines that hand-written code calls, by their Fortran symbols. Generated
// code takes its prototypes from routines/ and lapacke_api.h, whose types would clash with these.
#pragma once

#include <cstddef>
#include <tuple>

#include "base/types.h"

namespace householder::fortran {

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
using Larfg = void(I, T&, T*, I, T&);
template <typename T>
using RealLacn2 = void(I, T*, T*, LapackInt*, T&, LapackInt&, LapackInt*);
template <typename T>
using ComplexLacn2 = void(I, T*, T*, Lane<T>&, LapackInt&, LapackInt*);
template <typename T>
using HetrfRk = void(C, I, T*, I, T*, LapackInt*, T*, I, LapackInt&, Length);
template <typename T>
using Hetrs3 = void(C, I, I, const T*, I, const T*, const LapackInt*, T*, I, LapackInt&, Length);
template <typename T>
using Sycon3 = void(C, I, const T*, I, const T*, const LapackInt*, const T&, T&, T*, LapackInt*,
                    LapackInt&, Length);
template <typename T>
using Hecon3 = void(C, I, const T*, I, const T*, const LapackInt*, const Lane<T>&, Lane<T>&, T*,
                    LapackInt&, Length);
template <typename T>
using Getrf = void(I, I, T*, I, LapackInt*, LapackInt&);
template <typename T>
using Getrs = void(C, I, I, const T*, I, const LapackInt*, T*, I, LapackInt&, Length);
template <typename T>
using Trtrs = void(C, C, C, I, I, const T*, I, T*, I, LapackInt&, Length, Length, Length);
template <typename T>
using Gbtrf = void(I, I, I, I, T*, I, LapackInt*, LapackInt&);
template <typename T>
using Gbtrs = void(C, I, I, I, I, const T*, I, const LapackInt*, T*, I, LapackInt&, Length);
template <typename T>
using Lanv2 = void(T&, T&, T&, T&, T&, T&, T&, T&, T&, T&);
template <typename T>
using Trexc = void(C, I, T*, I, T*, I, LapackInt&, LapackInt&, T*, LapackInt&, Length);

// Each of these serves a QR routine and its LQ mirror image.
template <typename T>
using Latsqr = void(I m, I n, I mb, I nb, T* a, I lda, T* t, I ldt, T* work, I lwork,
                    LapackInt* info);
template <typename T>
using Geqrt = void(I m, I n, I nb, T* a, I lda, T* t, I ldt, T* work, LapackInt* info);
template <typename T>
using Gemqrt = void(C side, C trans, I m, I n, I k, I nb, const T* v, I ldv, const T* t, I ldt,
                    T* c, I ldc, T* work, LapackInt* info, Length, Length);
template <typename T>
using Tpmqrt = void(C side, C trans, I m, I n, I k, I l, I nb, const T* v, I ldv, const T* t, I ldt,
                    T* a, I lda, T* b, I ldb, T* work, LapackInt* info, Length, Length);
template <typename T>
using Potrf = void(C, I, T*, I, LapackInt&, Length);
template <typename T>
using Potrs = void(C, I, I, const T*, I, T*, I, LapackInt&, Length);
// gecon, whose letter is the norm, and pocon, whose letter is the triangle.
template <typename T>
using Condition = void(C, I, const T*, I, const Lane<T>&, Lane<T>&, T*,
                       std::conditional_t<kIsComplex<T>, Lane<T>, LapackInt>*, LapackInt&, Length);
template <typename T>
using Geqrf = void(I, I, T*, I, T*, T*, I, LapackInt&);
template <typename T>
using Orgqr = void(I, I, I, T*, I, const T*, T*, I, LapackInt&);
template <typename T>
using Syevd = void(C, C, I, T*, I, T*, T*, I, LapackInt*, I, LapackInt&, Length, Length);
template <typename T>
using Heevd = void(C, C, I, T*, I, Lane<T>*, T*, I, Lane<T>*, I, LapackInt*, I, LapackInt&, Length,
                   Length);
template <typename T>
using RealGesdd = void(C, I, I, T*, I, T*, T*, I, T*, I, T*, I, LapackInt*, LapackInt&, Length);
template <typename T>
using ComplexGesdd = void(C, I, I, T*, I, Lane<T>*, T*, I, T*, I, T*, I, Lane<T>*, LapackInt*,
                          LapackInt&, Length);
template <typename T>
using Herk = void(C, C, I, I, const Lane<T>&, const T*, I, const Lane<T>&, T*, I, Length, Length);

extern "C" {
Gemm<float> sgemm_;
Gemm<double> dgemm_;
Gemm<Complex64> cgemm_;
Gemm<Complex128> zgemm_;
Gemv<float> sgemv_;
Gemv<double> dgemv_;
Gemv<Complex64> cgemv_;
Gemv<Complex128> zgemv_;
Larfg<float> slarfg_;
Larfg<double> dlarfg_;
Larfg<Complex64> clarfg_;
Larfg<Complex128> zlarfg_;
RealLacn2<float> slacn2_;
RealLacn2<double> dlacn2_;
ComplexLacn2<Complex64> clacn2_;
ComplexLacn2<Complex128> zlacn2_;
HetrfRk<float> ssytrf_rk_;
HetrfRk<double> dsytrf_rk_;
HetrfRk<Complex64> chetrf_rk_;
HetrfRk<Complex128> zhetrf_rk_;
Hetrs3<float> ssytrs_3_;
Hetrs3<double> dsytrs_3_;
Hetrs3<Complex64> chetrs_3_;
Hetrs3<Complex128> zhetrs_3_;
Sycon3<float> ssycon_3_;
Sycon3<double> dsycon_3_;
Hecon3<Complex64> checon_3_;
Hecon3<Complex128> zhecon_3_;
Getrf<float> sgetrf_, sgetrf2_;
Getrf<double> dgetrf_, dgetrf2_;
Getrf<Complex64> cgetrf_, cgetrf2_;
Getrf<Complex128> zgetrf_, zgetrf2_;
Getrs<float> sgetrs_;
Getrs<double> dgetrs_;
Getrs<Complex64> cgetrs_;
Getrs<Complex128> zgetrs_;
Trtrs<float> strtrs_;
Trtrs<double> dtrtrs_;
Trtrs<Complex64> ctrtrs_;
Trtrs<Complex128> ztrtrs_;
Gbtrf<float> sgbtrf_;
Gbtrf<double> dgbtrf_;
Gbtrf<Complex64> cgbtrf_;
Gbtrf<Complex128> zgbtrf_;
Gbtrs<float> sgbtrs_;
Gbtrs<double> dgbtrs_;
Gbtrs<Complex64> cgbtrs_;
Gbtrs<Complex128> zgbtrs_;
Lanv2<float> slanv2_;
Lanv2<double> dlanv2_;
Trexc<float> strexc_;
Trexc<double> dtrexc_;
void dsterf_(I, double*, double*, LapackInt&);
Latsqr<float> slatsqr_, slaswlq_;
Latsqr<double> dlatsqr_, dlaswlq_;
Latsqr<Complex64> clatsqr_, claswlq_;
Latsqr<Complex128> zlatsqr_, zlaswlq_;
Geqrt<float> sgeqrt_, sgelqt_;
Geqrt<double> dgeqrt_, dgelqt_;
Geqrt<Complex64> cgeqrt_, cgelqt_;
Geqrt<Complex128> zgeqrt_, zgelqt_;
Gemqrt<float> sgemqrt_, sgemlqt_;
Gemqrt<double> dgemqrt_, dgemlqt_;
Gemqrt<Complex64> cgemqrt_, cgemlqt_;
Gemqrt<Complex128> zgemqrt_, zgemlqt_;
Tpmqrt<float> stpmqrt_, stpmlqt_;
Tpmqrt<double> dtpmqrt_, dtpmlqt_;
Tpmqrt<Complex64> ctpmqrt_, ctpmlqt_;
Tpmqrt<Complex128> ztpmqrt_, ztpmlqt_;
Potrf<float> spotrf_;
Potrf<double> dpotrf_;
Potrf<Complex64> cpotrf_;
Potrf<Complex128> zpotrf_;
Potrs<float> spotrs_;
Potrs<double> dpotrs_;
Potrs<Complex64> cpotrs_;
Potrs<Complex128> zpotrs_;
Condition<float> sgecon_, spocon_;
Condition<double> dgecon_, dpocon_;
Condition<Complex64> cgecon_, cpocon_;
Condition<Complex128> zgecon_, zpocon_;
Geqrf<float> sgeqrf_;
Geqrf<double> dgeqrf_;
Geqrf<Complex64> cgeqrf_;
Geqrf<Complex128> zgeqrf_;
Orgqr<float> sorgqr_;
Orgqr<double> dorgqr_;
Orgqr<Complex64> cungqr_;
Orgqr<Complex128> zungqr_;
Syevd<float> ssyevd_;
Syevd<double> dsyevd_;
Heevd<Complex64> cheevd_;
Heevd<Complex128> zheevd_;
RealGesdd<float> sgesdd_;
RealGesdd<double> dgesdd_;
ComplexGesdd<Complex64> cgesdd_;
ComplexGesdd<Complex128> zgesdd_;
Herk<float> ssyrk_;
Herk<double> dsyrk_;
Herk<Complex64> cherk_;
Herk<Complex128> zherk_;
}

// The routine for T among those for the four precisions.
template <typename T, typename... Routines>
constexpr auto* pick(Routines*... routines) {
  constexpr std::size_t kIndex = (kIsComplex<T> ? 2 : 0) + (sizeof(Lane<T>) == 8 ? 1 : 0);
  return std::get<kIndex>(std::tuple(routines...));
}

inline LapackInt narrow(Int value) { return static_cast<LapackInt>(value); }

}  // namespace householder::fortran
