#include "binding/guard.h"

#include "host/backend.h"
#include "host/buffers.h"
#include "runtime/pool.h"
#include "runtime/stack.h"
#include "tuning/threads.h"

namespace householder {

void runGuarded(Int weight, FunctionRef<> body) {
  if (weight == 0) return withLargeStack(false, body);
  const BufferSeat seat;
  const bool isHeavy = weight >= tuning::kHeavyWeight;
  withLargeStack(isHeavy, [&] {
    const SerialOpenMp serial;
    if (!isHeavy) return body();
    const HeavyCall call;
    body();
  });
}

}  // namespace householder
