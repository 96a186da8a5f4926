// After each sweep, LAPACK's clahqr and zlahqr divide a subdiagonal element by its modulus and
// multiply a Schur vector by the quotient. For a subnormal element that lies far from the unit
// circle, so that gees and geev give wrong vectors, and early deflation ceases to be a similarity.
// These take their place, and run them with results that underflow set to zero, which LAPACK
// allows.
#if defined(HOUSEHOLDER_OPENBLAS) && defined(__ELF__) && \
    (defined(__x86_64__) || defined(__aarch64__))

#include <dlfcn.h>

#include <cstdint>

#include "base/lapack.h"
#include "host/replacement.h"

namespace householder::host {
namespace {

#ifdef __x86_64__
constexpr std::uint64_t kFlushToZero = 1U << 15U;
std::uint64_t floatControl() { return __builtin_ia32_stmxcsr(); }
void setFloatControl(std::uint64_t bits) { __builtin_ia32_ldmxcsr(static_cast<unsigned>(bits)); }
#else
constexpr std::uint64_t kFlushToZero = 1U << 24U;
std::uint64_t floatControl() {
  std::uint64_t bits = 0;
  asm volatile("mrs %0, fpcr" : "=r"(bits));
  return bits;
}
void setFloatControl(std::uint64_t bits) { asm volatile("msr fpcr, %0" : : "r"(bits)); }
#endif

template <typename Routine, typename... Args>
void withoutSubnormals(Routine* routine, Args&&... args) {
  const std::uint64_t before = floatControl();
  setFloatControl(before | kFlushToZero);
  routine(args...);
  setFloatControl(before);
}

}  // namespace

using fortran::I;

template <typename T>
using Lahqr = void(I, I, I, I, I, T*, I, T*, I, I, T*, I, LapackInt&);

// NOLINTBEGIN(bugprone-macro-parentheses,bugprone-reserved-identifier)
#define HOUSEHOLDER_LAHQR(p, T)                                                                   \
  HOUSEHOLDER_SERIAL(Lahqr<T>, p##lahqr)                                                          \
  HOUSEHOLDER_REPLACEMENT void HOUSEHOLDER_OURS(p##lahqr)(I wantsT, I wantsZ, I n, I ilo, I ihi,  \
                                                          T * h, I ldh, T * w, I iloz, I ihiz,    \
                                                          T * z, I ldz, LapackInt & info) {       \
    withoutSubnormals(p##lahqrSerial, wantsT, wantsZ, n, ilo, ihi, h, ldh, w, iloz, ihiz, z, ldz, \
                      info);                                                                      \
  }

HOUSEHOLDER_LAHQR(c, Complex64)
HOUSEHOLDER_LAHQR(z, Complex128)
// NOLINTEND(bugprone-macro-parentheses,bugprone-reserved-identifier)

}  // namespace householder::host

#endif
