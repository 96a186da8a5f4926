#include "host/startup.h"

#include <cstring>

#include "host/backend.h"
#include "host/measures.h"

namespace householder {

// Up to 0.3.25 OpenBLAS has known faults in its AVX-512 kernels, and may take a processor newer
// than itself for a Prescott.
bool prefersHaswell(int version, bool hasAvx2, bool isChosenByUser) {
  return version <= 325 && hasAvx2 && !isChosenByUser;
}

}  // namespace householder

#if defined(HOUSEHOLDER_OPENBLAS) && defined(__ELF__)

extern "C" {
[[gnu::weak]] extern int blas_num_threads;
[[gnu::weak]] extern int blas_cpu_number;
}

namespace householder {
namespace {

// OpenBLAS's initializer makes a thread for each CPU of the host but one, and raises SIGINT if it
// cannot. With these counts it makes none, and its pool can still grow for another addon.
void startWithoutPool() {
  if (&blas_num_threads == nullptr || &blas_cpu_number == nullptr) return;
  blas_num_threads = blas_cpu_number = 1;
  noteInEffect(Measure::NoPool);
}

}  // namespace

#ifdef HOUSEHOLDER_STATIC_OPENBLAS

extern "C" {
void gotoblas_init();
char* openblas_get_config();

// The linker sends the addon's calls of getenv here, OpenBLAS's among them: see
// scripts/package/linux.js. So OpenBLAS reads our choice, and the environment is unchanged.
// NOLINTBEGIN(bugprone-reserved-identifier)
const char* __real_getenv(const char* name);

const char* __wrap_getenv(const char* name) {
  const char* value = __real_getenv(name);
  if (std::strcmp(name, "OPENBLAS_CORETYPE") != 0) return value;
  noteInEffect(Measure::KernelChoice);
  const bool isChosenByUser = value != nullptr && *value != 0;
  const int version = openBlasVersion(openblas_get_config());
  return prefersHaswell(version, hasAvx2(), isChosenByUser) ? "Haswell" : value;
}
// NOLINTEND(bugprone-reserved-identifier)
}

// Linked statically, OpenBLAS would start only after our own static initializers, which need it.
[[gnu::constructor(101)]] static void startOpenBlasFirst() {
  startWithoutPool();
  gotoblas_init();
}

#else

// A shared OpenBLAS starts before the addon does, but finds this in place of its own function.
extern "C" [[gnu::visibility("default")]] int blas_get_cpu_number() {
  if (&blas_num_threads == nullptr) return 1;
  if (blas_num_threads == 0) startWithoutPool();
  return blas_num_threads;
}

#endif

}  // namespace householder

#endif
