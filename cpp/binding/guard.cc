#include "binding/guard.h"

#include "runtime/backend.h"
#include "runtime/cores.h"
#include "runtime/stack.h"

namespace householder {

void runGuarded(Int weight, FunctionRef<> body) {
  if (weight > 0) reserveBlasBuffers(1);
  const bool heavy = weight >= kHeavyWeight;
  if (!heavy && !othersAreBusy()) return withLargeStack(false, body);
  withLargeStack(heavy, [&] {
    const CoreClaim claim(heavy ? CoreClaim::Kind::Heavy : CoreClaim::Kind::Light);
    body();
  });
}

}  // namespace householder
