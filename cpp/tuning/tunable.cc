#include "tuning/tunable.h"

#include <algorithm>
#include <cstdlib>
#include <sstream>
#include <string>

namespace householder::tuning {

std::int64_t tunable(const char* name, std::int64_t usual, Range range) noexcept {
  const char* variable = std::getenv("HOUSEHOLDER_TUNING");
  if (variable == nullptr) return usual;
  const std::string prefix = std::string(name) + "=";
  std::istringstream requests(variable);
  std::int64_t value = usual;
  for (std::string request; std::getline(requests, request, ',');) {
    if (request == "least") value = range.least;
    if (request.rfind(prefix, 0) != 0) continue;
    std::int64_t asked = -1;
    if (std::istringstream(request.substr(prefix.size())) >> asked && asked >= 0) {
      return std::clamp(asked, range.least, range.most);
    }
  }
  return value;
}

}  // namespace householder::tuning
