// Keeps the addon and OpenBLAS safe across exit and the end of a Worker.
#pragma once

namespace householder {

// Prepares OpenBLAS and installs the handlers, once. Throws if this OpenBLAS cannot be used.
void prepareProcess();

}  // namespace householder
