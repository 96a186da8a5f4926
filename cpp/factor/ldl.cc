// P A Pᵀ = L D Lᴴ with rook pivoting, which bounds the elements of L.
#include "binding/extents.h"
#include "binding/matrices.h"
#include "binding/registry.h"
#include "kernels/blas.h"

namespace householder::factor {
namespace {

// factorLdl(dtype, a, pivots) factors the lower triangle in place. D takes the diagonal and the one
// above it, and the pivots are plain row swaps, counted from 1.
void factorLdl(Call& call) {
  withFloatType(call.floatDType(), [&](auto zero) {
    using T = decltype(zero);
    const Strided<T> a = readColumnMajor<T>(call, "a");
    const Array<LapackInt> pivots = call.array<LapackInt>("pivots");
    const Int n = a.rows;
    requireShape("a", a, n, n);
    requireLength("pivots", pivots.length, n);
    call.run(a.size(), [=](Outputs&) {
      using namespace fortran;
      constexpr Int kBlock = 64;
      const LapackInt length = workspaceLength(0, n * kBlock);
      const Workspace<T> work(length);
      const Workspace<T> subdiagonal(n);
      const Workspace<LapackInt> swaps(n);
      LapackInt info = 0;
      pick<T>(ssytrf_rk_, dsytrf_rk_, chetrf_rk_, zhetrf_rk_)(
          'L', narrow(n), a.data, narrow(a.colStride), subdiagonal.data(), swaps.data(),
          work.data(), length, info, 1);
      for (Int k = 0; k < n; ++k) {
        const bool startsBlock = swaps[k] < 0 && (k == 0 || a(k - 1, k) == T{});
        pivots.data[k] = std::abs(swaps[k]);
        if (k + 1 < n) a(k, k + 1) = startsBlock ? conjugate(subdiagonal[k]) : T{};
      }
    });
  });
}

const Registration ldlRoutine("factorLdl", factorLdl);

}  // namespace
}  // namespace householder::factor
