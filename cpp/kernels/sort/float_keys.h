// Floats as integers that have the same order, with -0 before 0 and NaN last in either direction.
#pragma once

#include "base/types.h"

namespace householder {

enum class Conversion { ToKeys, ToFloats };

// Converts `count` floats of 4 or 8 bytes in place, or converts them back.
void convertFloatKeys(Conversion way, Int bytes, void* values, Int count, bool isDescending);

}  // namespace householder
