// Kernels of a higher layer that may take a call to BLAS from OpenBLAS, in "auto" mode.
#pragma once

#include "base/matrix.h"

namespace householder::host {

// The arguments are BLAS's, with capital letters, and A and B are as stored. Each returns false,
// having done nothing, if it leaves the call to OpenBLAS. All are null in an addon without them.
template <typename T>
struct OwnLevel3 {
  bool (*gemm)(char transA, char transB, T alpha, const Dense<T>& a, const Dense<T>& b, T beta,
               const Dense<T>& c);
  // Also herk.
  bool (*syrk)(bool isHermitian, char uplo, char trans, T alpha, const Dense<T>& a, T beta,
               const Dense<T>& c);
  bool (*trsm)(char side, char uplo, char trans, char diag, T alpha, const Dense<T>& a,
               const Dense<T>& b);
};

template <typename T>
inline OwnLevel3<T> ownLevel3{};

}  // namespace householder::host
