// P A Pᵀ = L D Lᴴ by LAPACK, with rook pivoting, which bounds the elements of L. LAPACK keeps D's
// subdiagonal apart and marks its 2×2 blocks by negative pivots. We keep D in the matrix, and plain
// row swaps.
#include "factor/factors.h"
#include "generated/kernels/factor_ldl.h"
#include "generated/kernels/ldl_condition_by_lapack.h"
#include "generated/kernels/solve_ldl_by_lapack.h"
#include "runtime/workspace.h"

namespace householder::factor {
namespace {

using namespace fortran;

// LAPACK's own width of a block, for which its workspace must have room.
constexpr Int kLapackBlock = 64;

template <typename T>
struct LapackForm {
  LapackForm(const Dense<T>& a, const LapackInt* swaps)
      : subdiagonal(a.rows), pivots(checkedSwaps(swaps, a.rows)) {
    for (Int k = 0; k + 1 < a.rows; ++k) {
      if (a(k, k + 1) == T{}) continue;
      subdiagonal[k] = conjugate(a(k, k + 1));
      pivots[k] *= -1;
      pivots[++k] *= -1;
    }
  }

  std::vector<T> subdiagonal;
  std::vector<LapackInt> pivots;
};

}  // namespace

template <typename T>
void factorLdl(const FactorLdlArgs<T>& args) {
  const Dense<T> a = args.a;
  const Int n = a.rows;
  // Without room for a block, LAPACK takes its unblocked code.
  const LapackInt length = workspaceLength(0, args.isBlocked ? n * kLapackBlock : 1);
  const Workspace<T> work(length);
  const Workspace<T> subdiagonal(n);
  const Workspace<LapackInt> swaps(n);
  LapackInt info = 0;
  pick<T>(ssytrf_rk_, dsytrf_rk_, chetrf_rk_, zhetrf_rk_)(
      'L', narrow(n), a.data, narrow(a.colStride), subdiagonal.data(), swaps.data(), work.data(),
      length, info, 1);
  for (Int k = 0; k < n; ++k) {
    const bool startsBlock = swaps[k] < 0 && (k == 0 || a(k - 1, k) == T{});
    args.pivots[k] = std::abs(swaps[k]);
    if (k + 1 < n) a(k, k + 1) = startsBlock ? conjugate(subdiagonal[k]) : T{};
  }
}

template <typename T>
void solveLdlByLapack(const SolveLdlByLapackArgs<T>& args) {
  const auto& [a, swaps, b] = args;
  const LapackForm<T> form(a, swaps);
  LapackInt info = 0;
  pick<T>(ssytrs_3_, dsytrs_3_, chetrs_3_, zhetrs_3_)(
      'L', narrow(a.rows), narrow(b.cols), a.data, narrow(a.colStride), form.subdiagonal.data(),
      form.pivots.data(), b.data, narrow(b.colStride), info, 1);
}

template <typename T>
LdlConditionByLapackResult ldlConditionByLapack(const LdlConditionByLapackArgs<T>& args) {
  const Dense<T> a = args.matrix;
  const LapackForm<T> form(a, args.pivots);
  const Workspace<T> work(2 * a.rows);
  Lane<T> rcond = 0;
  LapackInt info = 0;
  const auto sycon = pick<T>(ssycon_3_, dsycon_3_, checon_3_, zhecon_3_);
  const auto norm = static_cast<Lane<T>>(args.norm);
  if constexpr (kIsComplex<T>) {
    sycon('L', narrow(a.rows), a.data, narrow(a.colStride), form.subdiagonal.data(),
          form.pivots.data(), norm, rcond, work.data(), info, 1);
  } else {
    const Workspace<LapackInt> signs(a.rows);
    sycon('L', narrow(a.rows), a.data, narrow(a.colStride), form.subdiagonal.data(),
          form.pivots.data(), norm, rcond, work.data(), signs.data(), info, 1);
  }
  return {rcond};
}

}  // namespace householder::factor
