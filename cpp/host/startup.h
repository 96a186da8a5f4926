// Steers OpenBLAS's own start: it makes no threads, and a private copy gets kernels that we test.
#pragma once

namespace householder {

// Whether a private OpenBLAS of this version, as `openBlasVersion` gives it, is to use its Haswell
// kernels. `isChosenByUser` says that OPENBLAS_CORETYPE has a value.
bool prefersHaswell(int version, bool hasAvx2, bool isChosenByUser);

}  // namespace householder
