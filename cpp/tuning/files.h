// Reading files. Rows: read-npy and read-npy-fortran.
#pragma once

#include "base/types.h"
#include "tuning/tunable.h"

namespace householder::tuning {

// What one thread reads at a time: little enough to be still in its cache when it is transposed.
inline const Int kFilePieceBytes = tunable("filePieceBytes", Int{1} << 19, {Int{1} << 12});

// A transposed matrix of this size is written past the cache, in pieces four times as large: only
// whole cache lines can be, so the runs must be long.
inline const Int kLeastStreamedBytes = tunable("leastStreamedBytes", Int{6} << 20, {Int{1} << 12});

}  // namespace householder::tuning
