// Reading files. Rows: read-npy and read-npy-fortran.
#pragma once

#include "base/types.h"
#include "tuning/tunable.h"

namespace householder::tuning {

// What one thread reads at a time: little enough to be still in its cache when it is transposed.
inline const Int kFilePieceBytes = tunable("filePieceBytes", Int{1} << 19, {Int{1} << 12});

}  // namespace householder::tuning
