// Batches. The orders across the batch are for vectors of eight lanes: four lanes get two thirds of
// them, and fewer a third.
#pragma once

#include "base/types.h"
#include "tuning/tunable.h"

namespace householder::tuning {

// Up to this order, real members are factored across the batch. Beyond it a vector of them no
// longer fits the caches. Rows: batch-solve, batch-inverse, batch-cholesky, batch-qr.
inline const Int kLargestFactoredAcross = tunable("largestFactoredAcross", 32, {6, 64});

// The same for Jacobi's methods, which take several times the operations of the QR iteration, and
// for products. Rows: batch-symeig, batch-svd; batch-matmul.
inline const Int kLargestRotatedAcross = tunable("largestRotatedAcross", 24, {6, 64});
inline const Int kLargestMultipliedAcross = tunable("largestMultipliedAcross", 12, {6, 64});

// No operand or result that is held across the batch has more elements.
inline const Int kMostElementsAcross = tunable("mostElementsAcross", 1024, {64, 4096});

// Up to this order the unblocked eigensolver and SVD beat LAPACK's drivers. Rows: batch-symeig,
// batch-svd.
inline const Int kLargestUnblockedMember = tunable("largestUnblockedMember", 40, {8, 64});

// Up to this many multiplications a plain loop is over before gemm has begun. Row:
// batch-matmul-complex128.
inline const Int kMostLoopedProducts = tunable("mostLoopedProducts", 125, {8});

// A thread takes members with about this many elements in all at a time.
inline const Int kElementsPerBatchPiece = tunable("elementsPerBatchPiece", 8192, {64});

}  // namespace householder::tuning
