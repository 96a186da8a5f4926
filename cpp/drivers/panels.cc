#include "drivers/panels.h"

#include <cmath>
#include <cstddef>
#include <tuple>

#include "base/lapack.h"
#include "binding/extents.h"
#include "drivers/instantiate.h"
#include "runtime/workspace.h"

namespace householder::drivers {
namespace {

using namespace fortran;

// One of the two factorizations, in one precision.
template <typename T>
struct Kind {
  bool isQr;
  Latsqr<T>* factor;
  Geqrt<T>* factorOnePanel;
  Gemqrt<T>* applyFirst;
  Tpmqrt<T>* applyLater;
};

template <typename T>
constexpr Kind<T> kQr = std::get<Kind<T>>(std::tuple{
    Kind<float>{true, slatsqr_, sgeqrt_, sgemqrt_, stpmqrt_},
    Kind<double>{true, dlatsqr_, dgeqrt_, dgemqrt_, dtpmqrt_},
    Kind<Complex64>{true, clatsqr_, cgeqrt_, cgemqrt_, ctpmqrt_},
    Kind<Complex128>{true, zlatsqr_, zgeqrt_, zgemqrt_, ztpmqrt_}});

template <typename T>
constexpr Kind<T> kLq = std::get<Kind<T>>(std::tuple{
    Kind<float>{false, slaswlq_, sgelqt_, sgemlqt_, stpmlqt_},
    Kind<double>{false, dlaswlq_, dgelqt_, dgemlqt_, dtpmlqt_},
    Kind<Complex64>{false, claswlq_, cgelqt_, cgemlqt_, ctpmlqt_},
    Kind<Complex128>{false, zlaswlq_, zgelqt_, zgemlqt_, ztpmlqt_}});

LapackInt narrow(Int value) { return static_cast<LapackInt>(value); }

// An opaque T starts with its length, mb, nb and two unused elements.
constexpr Int kHeaderLength = 5;

// How `count` reflectors of length `order` are cut up. The first panel is `panel` long. Each later
// one adds `panel - count` to the triangle that the first left.
struct Plan {
  Int order;
  Int count;
  Int panel;
  // The number of reflectors that share a triangular factor.
  Int block;

  Int panels() const {
    return panel <= count || panel >= order ? 1 : ceilDiv(order - count, panel - count);
  }
  Int opaqueLength() const { return kHeaderLength + block * count * panels(); }
};

// The panels are those of LAPACK's geqr. Its gelq never chooses more than one, and both take
// blocks of a single reflector, which leaves the work to matrix-vector products.
Plan planFor(Int order, Int breadth) {
  const Int count = min(order, breadth);
  const bool isSmall = order * breadth <= 131072 || order <= 8192;
  const Int panel = isSmall || 32768 / breadth <= breadth ? order : 32768 / breadth;
  return {order, count, max(1, panel), std::clamp<Int>(count, 1, 32)};
}

template <typename T>
LapackInt factorBy(const Kind<T>& kind, const Plan& plan, LapackInt m, LapackInt n, T* a,
                   LapackInt lda, T* t, LapackInt ldt) {
  if (plan.count == 0) return 0;
  const LapackInt block = narrow(plan.block);
  const LapackInt mb = kind.isQr ? narrow(plan.panel) : block;
  const LapackInt nb = kind.isQr ? block : narrow(plan.panel);
  const LapackInt lwork = workspaceLength(0, plan.block * (kind.isQr ? n : m));
  const Workspace<T> work(lwork);
  LapackInt info = 0;
  if (plan.panels() == 1) {
    kind.factorOnePanel(m, n, block, a, lda, t, ldt, work.data(), &info);
  } else {
    kind.factor(m, n, mb, nb, a, lda, t, ldt, work.data(), lwork, &info);
  }
  return info;
}

template <typename T>
LapackInt factor(const Kind<T>& kind, LapackInt m, LapackInt n, T* a, LapackInt lda, T* t) {
  const Plan plan = kind.isQr ? planFor(m, n) : planFor(n, m);
  const LapackInt info = factorBy(kind, plan, m, n, a, lda, t + kHeaderLength, narrow(plan.block));
  t[0] = static_cast<Lane<T>>(plan.opaqueLength());
  t[1] = static_cast<Lane<T>>(kind.isQr ? plan.panel : plan.block);
  t[2] = static_cast<Lane<T>>(kind.isQr ? plan.block : plan.panel);
  return info;
}

// The matrix that Q multiplies, and how.
template <typename T>
struct Product {
  char side;
  char trans;
  LapackInt m;
  LapackInt n;
  T* c;
  LapackInt ldc;

  bool isLeft() const { return side == 'L'; }
  Int order() const { return isLeft() ? m : n; }
};

template <typename T>
LapackInt multiply(const Kind<T>& kind, const Plan& plan, const T* v, LapackInt ldv, const T* t,
                   LapackInt ldt, const Product<T>& product) {
  const auto [side, trans, m, n, c, ldc] = product;
  if (m == 0 || n == 0 || plan.count == 0) return 0;
  const bool isLeft = product.isLeft();
  const LapackInt k = narrow(plan.count);
  const LapackInt block = narrow(min(plan.block, k));
  const Workspace<T> work(Int{block} * (isLeft ? n : m));
  const Int panels = plan.panels();
  // A QR's Q is Q₁ Q₂ …, and an LQ's is … Q₂ Q₁.
  const bool firstToLast = (isLeft == (trans != 'N')) == kind.isQr;
  LapackInt info = 0;
  for (Int step = 0; step < panels && info == 0; ++step) {
    const Int index = firstToLast ? step : panels - 1 - step;
    const Int start = index == 0 ? 0 : k + index * (plan.panel - k);
    const Int end = index == panels - 1 ? plan.order : k + (index + 1) * (plan.panel - k);
    const LapackInt rows = isLeft ? narrow(end - start) : m;
    const LapackInt cols = isLeft ? n : narrow(end - start);
    if (index == 0) {
      kind.applyFirst(side, trans, rows, cols, k, block, v, ldv, t, ldt, c, ldc, work.data(), &info,
                      1, 1);
    } else {
      kind.applyLater(side, trans, rows, cols, k, 0, block, v + start * (kind.isQr ? 1 : ldv), ldv,
                      t + index * k * ldt, ldt, c, ldc, c + start * (isLeft ? 1 : ldc), ldc,
                      work.data(), &info, 1, 1);
    }
  }
  return info;
}

template <typename T>
Int headerEntry(T entry) {
  const double value = std::real(entry);
  requireThat(value >= 1 && value <= kMaxLapackInt && value == std::floor(value),
              "t must be the T that the factorization returned, but its header is not");
  return static_cast<Int>(value);
}

// The header is read once, so another thread cannot change it after the check.
template <typename T>
LapackInt multiplyOpaque(const Kind<T>& kind, LapackInt k, const T* a, LapackInt lda, const T* t,
                         LapackInt tsize, const Product<T>& product) {
  const Int length = headerEntry(t[0]);
  const Int mb = headerEntry(t[1]);
  const Int nb = headerEntry(t[2]);
  const Plan plan{product.order(), k, kind.isQr ? mb : nb, kind.isQr ? nb : mb};
  requireLength("t", tsize, plan.opaqueLength());
  // Each panel's factors span all the reflectors, so with several panels none can be left out.
  const auto planned = static_cast<Lane<T>>(plan.opaqueLength());
  requireThat(k == 0 || plan.panels() == 1 || planned == static_cast<Lane<T>>(length),
              "t must come from a factorization with k reflectors of the order of Q");
  return multiply(kind, plan, a, lda, t + kHeaderLength, narrow(plan.block), product);
}

}  // namespace

Int opaqueLength(Int m, Int n) { return planFor(m, n).opaqueLength(); }

template <typename T>
LapackInt lamtsqr(char side, char trans, LapackInt m, LapackInt n, LapackInt k, LapackInt mb,
                  LapackInt nb, const T* a, LapackInt lda, const T* t, LapackInt ldt, T* c,
                  LapackInt ldc) {
  const Product<T> product{side, trans, m, n, c, ldc};
  return multiply(kQr<T>, {product.order(), k, mb, nb}, a, lda, t, ldt, product);
}

template <typename T>
LapackInt laswlq(LapackInt m, LapackInt n, LapackInt mb, LapackInt nb, T* a, LapackInt lda, T* t,
                 LapackInt ldt) {
  return factorBy(kLq<T>, {n, m, nb, mb}, m, n, a, lda, t, ldt);
}

template <typename T>
LapackInt lamswlq(char side, char trans, LapackInt m, LapackInt n, LapackInt k, LapackInt mb,
                  LapackInt nb, const T* a, LapackInt lda, const T* t, LapackInt ldt, T* c,
                  LapackInt ldc) {
  const Product<T> product{side, trans, m, n, c, ldc};
  return multiply(kLq<T>, {product.order(), k, nb, mb}, a, lda, t, ldt, product);
}

template <typename T>
LapackInt geqr(LapackInt m, LapackInt n, T* a, LapackInt lda, T* t) {
  return factor(kQr<T>, m, n, a, lda, t);
}

template <typename T>
LapackInt gelq(LapackInt m, LapackInt n, T* a, LapackInt lda, T* t) {
  return factor(kLq<T>, m, n, a, lda, t);
}

template <typename T>
LapackInt gemqr(char side, char trans, LapackInt m, LapackInt n, LapackInt k, const T* a,
                LapackInt lda, const T* t, LapackInt tsize, T* c, LapackInt ldc) {
  return multiplyOpaque(kQr<T>, k, a, lda, t, tsize, {side, trans, m, n, c, ldc});
}

template <typename T>
LapackInt gemlq(char side, char trans, LapackInt m, LapackInt n, LapackInt k, const T* a,
                LapackInt lda, const T* t, LapackInt tsize, T* c, LapackInt ldc) {
  return multiplyOpaque(kLq<T>, k, a, lda, t, tsize, {side, trans, m, n, c, ldc});
}

HOUSEHOLDER_INSTANTIATE(lamtsqr)
HOUSEHOLDER_INSTANTIATE(laswlq)
HOUSEHOLDER_INSTANTIATE(lamswlq)
HOUSEHOLDER_INSTANTIATE(geqr)
HOUSEHOLDER_INSTANTIATE(gelq)
HOUSEHOLDER_INSTANTIATE(gemqr)
HOUSEHOLDER_INSTANTIATE(gemlq)

}  // namespace householder::drivers
