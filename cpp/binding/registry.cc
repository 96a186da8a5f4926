#include "binding/registry.h"

#include <string_view>
#include <unordered_map>

namespace householder {
namespace {

// Never destroyed: other threads may still be in a call while the process exits.
std::unordered_map<std::string_view, Routine>& routines() {
  static auto* table = new std::unordered_map<std::string_view, Routine>;
  return *table;
}

}  // namespace

Registration::Registration(const char* name, Routine routine) { routines().emplace(name, routine); }

Routine findRoutine(const std::string& name) {
  const auto found = routines().find(name);
  if (found == routines().end()) throw Failure::backend("the addon has no routine " + name);
  return found->second;
}

}  // namespace householder
