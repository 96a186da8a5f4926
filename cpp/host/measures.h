// A record of which of this folder's measures took effect, for the tests. See docs/host.md.
#pragma once

#include <string>
#include <vector>

namespace householder {

enum class Measure { NoPool, KernelChoice, ComplexKernels, Casum, OpenMp, ExitGuard };

// May be called before the addon's initializers have run.
void noteInEffect(Measure measure);

bool isInEffect(Measure measure);
std::vector<std::string> measuresInEffect();

}  // namespace householder
