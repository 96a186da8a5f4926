// Complex functions in double precision. They follow lib/ops/elementwise/complexes.ts step by step,
// which the C library's would not, so that both give the same infinities, NaNs and zeros.
#pragma once

#include "binding/types.h"

namespace householder::elementwise::complexes {

Complex128 div(Complex128 z, Complex128 w);
Complex128 sqrt(Complex128 z);
Complex128 exp(Complex128 z);
Complex128 ln(Complex128 z);
Complex128 sin(Complex128 z);
Complex128 cos(Complex128 z);
Complex128 pow(Complex128 z, double p);

}  // namespace householder::elementwise::complexes
