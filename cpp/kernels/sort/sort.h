// The sort, for other kernels.
#pragma once

#include <cstdint>

#include "base/types.h"

namespace householder {

// Sorts keys that no other thread can reach, ascending.
void sortIntegers(std::int64_t* keys, Int count);

}  // namespace householder
