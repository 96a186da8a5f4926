// Marks a function that takes the place of the library's of that name. Our own calls always reach
// it. LAPACK's do in a static build, and on ELF systems if the addon is what loads the library.
#pragma once

#ifdef __GNUC__
#define HOUSEHOLDER_REPLACEMENT extern "C" __attribute__((visibility("default")))
#else
#define HOUSEHOLDER_REPLACEMENT extern "C"
#endif
