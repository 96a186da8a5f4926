// HOUSEHOLDER_SIMD=avx2 or =baseline caps the instruction set, so one machine can test them all.
#include "simd/targets.h"

#include <hwy/targets.h>

#include <cstdlib>
#include <string_view>

namespace householder {
namespace {

bool capTargets() {
  const char* variable = std::getenv("HOUSEHOLDER_SIMD");
  const std::string_view cap = variable == nullptr ? "" : variable;
  if (cap == "avx2") hwy::DisableTargets(HWY_AVX2 - 1);
  if (cap == "baseline") hwy::DisableTargets(HWY_STATIC_TARGET - 1);
  return true;
}

[[maybe_unused]] const bool kCapped = capTargets();

}  // namespace
}  // namespace householder
