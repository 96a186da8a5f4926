// A binary asks for the newest version of each symbol that the building system has. These three
// alone would keep a prebuild from loading on glibc 2.34 with GLIBCXX 3.4.29, so the linker's
// --wrap sends them here, from OpenBLAS too. The old versions differ only in how hypot reports an
// overflow to SVID programs, and in that a wait cannot be cancelled.
#include <condition_variable>

#if defined(HOUSEHOLDER_STATIC_OPENBLAS) && defined(__GLIBC__) && \
    (defined(__x86_64__) || defined(__aarch64__))

#ifdef __x86_64__
#define HOUSEHOLDER_FIRST_GLIBC "GLIBC_2.2.5"
#else
#define HOUSEHOLDER_FIRST_GLIBC "GLIBC_2.17"
#endif

asm(".symver oldHypot, hypot@" HOUSEHOLDER_FIRST_GLIBC);
asm(".symver oldHypotf, hypotf@" HOUSEHOLDER_FIRST_GLIBC);
asm(".symver oldWait, _ZNSt18condition_variable4waitERSt11unique_lockISt5mutexE@GLIBCXX_3.4.11");

// NOLINTBEGIN(bugprone-reserved-identifier)
extern "C" {
double oldHypot(double x, double y);
float oldHypotf(float x, float y);
void oldWait(std::condition_variable* self, std::unique_lock<std::mutex>& lock);

double __wrap_hypot(double x, double y) { return oldHypot(x, y); }
float __wrap_hypotf(float x, float y) { return oldHypotf(x, y); }
void __wrap__ZNSt18condition_variable4waitERSt11unique_lockISt5mutexE(
    std::condition_variable* self, std::unique_lock<std::mutex>& lock) {
  oldWait(self, lock);
}
}
// NOLINTEND(bugprone-reserved-identifier)

#endif
