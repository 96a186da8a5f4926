// The table of routines that JavaScript can call by name.
#pragma once

#include <string>

#include "binding/call.h"

namespace householder {

using Routine = void (*)(Call&);

// Adds a routine when the addon loads: `const Registration copyRoutine("copy", copy);`.
struct Registration {
  Registration(const char* name, Routine routine);
};

// Throws for an unknown name.
Routine findRoutine(const std::string& name);

}  // namespace householder
