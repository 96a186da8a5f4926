// Fills one triangle of a square matrix from the other.
#include "binding/registry.h"
#include "kernels/copy.h"

namespace householder {
namespace {

// mirror(dtype, a, conjugate) writes the strict upper triangle from the lower.
void mirror(Call& call) {
  withFloatType(call.floatDType(), [&](auto zero) {
    using T = decltype(zero);
    const Strided<T> a = call.strided<T>("a");
    const bool conjugated = call.flag("conjugate");
    requireSameShape(a, a.transposed());
    call.run(a.size(), [=](Outputs&) {
      constexpr Int kTile = 32;
      const auto mirrorPanel = [&](Int panel) {
        const Int left = panel * kTile;
        const Int right = std::min(a.cols, left + kTile);
        for (Int top = 0; top < right; top += kTile) {
          for (Int j = left; j < right; ++j) {
            for (Int i = top; i < std::min(j, top + kTile); ++i) {
              a(i, j) = conjugated ? conjugate(a(j, i)) : a(j, i);
            }
          }
        }
      };
      const Int panels = (a.cols + kTile - 1) / kTile;
      if (a.size() < 2 * kElementsPerThread) {
        for (Int panel = 0; panel < panels; ++panel) mirrorPanel(panel);
      } else {
        parallelFor(panels, [&](Int i) { mirrorPanel(panels - 1 - i); });
      }
    });
  });
}

const Registration mirrorRoutine("mirror", mirror);

}  // namespace
}  // namespace householder
