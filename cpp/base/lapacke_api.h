// LAPACKE's prototypes, with C++ complex types.
#pragma once

#include <complex>

#define lapack_complex_float std::complex<float>
#define lapack_complex_double std::complex<double>
#include <lapacke.h>

static_assert(sizeof(lapack_int) == 4, "householder needs a LAPACK with 32-bit integers");
