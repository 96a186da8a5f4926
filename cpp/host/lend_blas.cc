// Lets the cluster addon, which links to this one, give ScaLAPACK our BLAS and its threads.
#include "host/backend.h"
#include "host/buffers.h"
#include "host/replacement.h"
#include "runtime/pool.h"

namespace householder {

// Runs `body` on the calling thread, as MPI wants. Its large BLAS calls are cut over our threads.
HOUSEHOLDER_REPLACEMENT void householder_lend_blas(void (*body)(void*), void* context) {
  const BufferSeat seat;
  const SerialOpenMp serial;
  const HeavyCall call;
  body(context);
}

}  // namespace householder
