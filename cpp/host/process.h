// Keeps the addon and OpenBLAS safe across fork, exit and the end of a Worker.
#pragma once

namespace householder {

// Installs the handlers, the first time that it is called.
void prepareProcess();

}  // namespace householder
