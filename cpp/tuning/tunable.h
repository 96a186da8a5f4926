// This folder holds every value of the addon that only chooses between ways to the same result.
// lib/tuning/tunable.ts says how they are measured again, and how the tests lower them.
#pragma once

#include <cstdint>

namespace householder::tuning {

// The values that the code can work with.
struct Range {
  std::int64_t least;
  std::int64_t most = std::int64_t{1} << 30;
};

// `usual`, unless HOUSEHOLDER_TUNING asks for another integer, which is then kept in range.
std::int64_t tunable(const char* name, std::int64_t usual, Range range) noexcept;

}  // namespace householder::tuning
