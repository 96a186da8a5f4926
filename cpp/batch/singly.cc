#include "batch/singly.h"

#include <cmath>

#include "batch/drivers.h"
#include "factor/condition.h"
#include "factor/lu.h"
#include "kernels/arithmetic.h"
#include "kernels/blas.h"
#include "kernels/load.h"
#include "spectral/small/small.h"
#include "tuning/batches.h"

namespace householder::batch {
namespace {

// Decompositions work on copies in one place, so that the alignment of a member changes nothing.
template <typename T>
class Solver {
 public:
  explicit Solver(const Problem& problem)
      : problem_(problem),
        memory_(problem.a.size() + problem.x.size() + problem.y.size()),
        a_(memory_.data(), problem.a.rows, problem.a.cols, problem.a.rows),
        x_(a_.data + a_.size(), problem.x.rows, problem.x.cols, problem.x.rows),
        factors_{a_, isDefinite() ? factor::FactorKind::Cholesky : factor::FactorKind::Lu,
                 std::vector<LapackInt>(a_.rows)} {}

  Verdict run(Int index) {
    switch (problem_.operation) {
      case Operation::Solve:
        return solve(index);
      case Operation::Determinant:
        return determinant(index);
      case Operation::Cholesky:
        return cholesky(index);
      case Operation::Qr:
        return qr(index);
      case Operation::Symeig:
        return symeig(index);
      default:
        return svd(index);
    }
  }

 private:
  using Real = Lane<T>;
  static constexpr double kEpsilon = std::numeric_limits<Real>::epsilon();
  // Norms within this factor of 1 need no scaling: see lib/linalg/spectral/scaling.ts.
  static constexpr double kModerate = sizeof(Real) == 4 ? 0x1p36 : 0x1p450;

  static bool isModerate(double norm) {
    return norm == 0 || (norm >= 1 / kModerate && norm <= kModerate);
  }

  static bool isFinite(const Strided<T>& a) {
    return std::isfinite(factor::largestPartOf(a, false));
  }

  static Verdict refusalOf(const Strided<T>& extreme) {
    return isFinite(extreme) ? Verdict::NeedsCare : Verdict::Fails;
  }

  static Verdict deliver(const Strided<T>& result, const Members& to, Int index) {
    std::copy_n(result.data, to.size(), to.start<T>(index));
    return Verdict::Solved;
  }

  bool isDefinite() const { return problem_.assumption == Assumption::Definite; }

  bool isUnblocked() const {
    return !problem_.usesLapack && std::min(a_.rows, a_.cols) <= tuning::kLargestUnblockedMember &&
           a_.size() <= tuning::kLargestUnblockedMember * 64;
  }

  Measures loadA(Int index, Part part) const {
    return load<T>({problem_.a.at<T>(index), false}, a_, part);
  }

  // Returns whether the factors can be used.
  bool factorize(double norm) {
    if (isDefinite()) return drivers::factorCholesky(a_);
    LapackInt* const pivots = factors_.pivots.data();
    problem_.usesLapack ? drivers::factorLu(a_, pivots) : factor::luInPlace(a_, pivots);
    const double most = kMostGrowth * norm;
    return factor::largestPartOf<T>(asColumn(a_.data, a_.size()), false) <= most ||
           (isFinite(a_) && factor::largestPartOf(a_, true) <= most);
  }

  double smallestPivot() const {
    double smallest = HUGE_VAL;
    for (Int k = 0; k < a_.rows; ++k) smallest = std::min(smallest, magnitudeOf(a_(k, k)));
    return isDefinite() ? smallest * smallest : smallest;
  }

  static bool mayNeedEquilibration(const Measures& measures, double rcond) {
    return rcond * rcond < kEpsilon && measures.spread < kPoorSpread;
  }

  double reciprocalCondition(double norm) const {
    if (problem_.usesLapack || isDefinite()) {
      return drivers::reciprocalCondition(a_, isDefinite(), norm);
    }
    return factor::reciprocalCondition(factors_, norm);
  }

  Verdict solve(Int index) {
    const Assumption assumption = problem_.assumption;
    const Measures measures =
        loadA(index, assumption == Assumption::General ? Part::All : Part::Hermitian);
    if (!isModerate(measures.norm)) return refusalOf(a_);
    if (measures.norm == 0) return Verdict::Fails;
    if (!problem_.b.isWanted()) {
      setDiagonalMatrix(x_, T{1});
    } else if (!isModerate(load<T>({problem_.b.at<T>(index), false}, x_, Part::All).norm)) {
      return refusalOf(x_);
    }
    for (Int j = 0; assumption == Assumption::Hermitian && j < a_.cols; ++j) {
      for (Int i = 0; i < j; ++i) a_(i, j) = conjugate(a_(j, i));
    }
    if (!factorize(measures.norm)) return Verdict::NeedsCare;
    double rcond = smallestPivot() / measures.norm;
    if (problem_.checksCondition && rcond > 0) rcond = reciprocalCondition(measures.norm);
    const bool isGood = rcond >= kSafeEpsilons * kEpsilon && !mayNeedEquilibration(measures, rcond);
    if (!isGood) return Verdict::NeedsCare;
    if (problem_.usesLapack) {
      drivers::solve(a_, isDefinite() ? nullptr : factors_.pivots.data(), x_);
    } else {
      factors_.solve(x_, false);
    }
    return isFinite(x_) ? deliver(x_, problem_.x, index) : Verdict::NeedsCare;
  }

  Verdict determinant(Int index) {
    const Measures measures = loadA(index, Part::All);
    if (!isModerate(measures.norm)) return refusalOf(a_);
    if (!factorize(measures.norm)) return Verdict::NeedsCare;
    const double smallest = smallestPivot();
    if (mayNeedEquilibration(measures, smallest / measures.norm)) return Verdict::NeedsCare;
    Complex128 product = smallest == 0 ? 0 : 1;
    for (Int k = 0; smallest > 0 && k < a_.rows; ++k) {
      product = times(product, Complex128(factors_.pivots[k] == k + 1 ? a_(k, k) : -a_(k, k)));
      if (!(abs1(product) > 0x1p-1000 && abs1(product) < 0x1p1000)) return Verdict::NeedsCare;
    }
    // Adding 0 turns −0 into 0.
    if constexpr (kIsComplex<T>) {
      x_(0, 0) = T(product) + T{};
    } else {
      x_(0, 0) = static_cast<T>(product.real());
    }
    return isFinite(x_) ? deliver(x_, problem_.x, index) : Verdict::NeedsCare;
  }

  Verdict cholesky(Int index) const {
    if (!isModerate(loadA(index, Part::Hermitian).norm)) return refusalOf(a_);
    const bool isFactored = drivers::factorCholesky(a_) && isFinite(a_);
    return isFactored ? deliver(a_, problem_.x, index) : Verdict::NeedsCare;
  }

  Verdict qr(Int index) const {
    if (!isModerate(loadA(index, Part::All).norm)) return refusalOf(a_);
    // A full Q goes on into the room of X.
    const Strided<T> both(a_.data, a_.rows, std::max(a_.cols, x_.cols), a_.rows);
    drivers::factorQr(both, a_.cols, x_.cols, problem_.y.at<T>(index));
    return deliver(both, problem_.x, index);
  }

  Verdict symeig(Int index) const {
    Real* const values = problem_.values.start<Real>(index);
    const Source<T> a{problem_.a.at<T>(index), false};
    if (isUnblocked() && spectral::solveSmallSymeig(a, values, problem_.x.start<T>(index))) {
      return Verdict::Solved;
    }
    if (!isModerate(loadA(index, Part::Hermitian).norm)) return refusalOf(a_);
    const Workspace<Real> own(a_.rows);
    if (!drivers::symeig(a_, problem_.x.isWanted(), own.data())) return Verdict::NeedsCare;
    std::copy_n(own.data(), a_.rows, values);
    return deliver(a_, problem_.x, index);
  }

  Verdict svd(Int index) const {
    const Int k = problem_.values.rows;
    Real* const values = problem_.values.start<Real>(index);
    const Strided<T> a = problem_.a.at<T>(index);
    const Strided<T> v = problem_.y.at<T>(index);
    T* const u = problem_.x.start<T>(index);
    if (isUnblocked() && std::max(x_.cols, v.cols) <= k &&
        (a.rows < a.cols ? spectral::solveSmallSvd<T>({a.transposed(), true}, values, v.data, u)
                         : spectral::solveSmallSvd<T>({a, false}, values, u, v.data))) {
      return Verdict::Solved;
    }
    if (!isModerate(loadA(index, Part::All).norm)) return refusalOf(a_);
    const Strided<T> vh(x_.data + x_.size(), v.cols, v.rows, v.cols);
    const Workspace<Real> own(k);
    if (!drivers::svd(a_, x_, own.data(), vh)) return Verdict::NeedsCare;
    for (Int i = 0; i < k; ++i) values[i] = std::abs(own[i]);
    for (Int j = 0; j < v.cols; ++j) {
      for (Int i = 0; i < v.rows; ++i) v(i, j) = conjugate(vh(j, i));
    }
    return deliver(x_, problem_.x, index);
  }

  const Problem& problem_;
  Workspace<T> memory_;
  Strided<T> a_;
  Strided<T> x_;
  factor::Factors<T> factors_;
};

template <typename T>
void multiply(const Problem& problem, Int index) {
  const Strided<T> a = problem.a.at<T>(index);
  const Strided<T> b = problem.b.at<T>(index);
  const Strided<T> x = problem.x.at<T>(index);
  if (!problem.usesLapack && x.size() * a.cols <= tuning::kMostLoopedProducts) {
    for (Int j = 0; j < x.cols; ++j) {
      for (Int i = 0; i < x.rows; ++i) {
        T sum{};
        for (Int k = 0; k < a.cols; ++k) sum += times(a(i, k), b(k, j));
        x(i, j) = sum;
      }
    }
    return;
  }
  const auto [transA, left] =
      problem.a.isRowMajor ? std::pair('T', a.transposed()) : std::pair('N', a);
  const auto [transB, right] =
      problem.b.isRowMajor ? std::pair('T', b.transposed()) : std::pair('N', b);
  if (problem.usesLapack) return drivers::multiply(transA, transB, left, right, x);
  gemm(transA, transB, 1, left, right, 0, x);
}

}  // namespace

template <typename T>
void solveSingly(const Problem& problem, Int begin, Int end) {
  if (problem.operation == Operation::Multiply) {
    for (Int index = begin; index < end; ++index) multiply<T>(problem, index);
    return;
  }
  Solver<T> solver(problem);
  for (Int index = begin; index < end; ++index) problem.verdicts[index] = solver.run(index);
}

template void solveSingly<float>(const Problem&, Int, Int);
template void solveSingly<double>(const Problem&, Int, Int);
template void solveSingly<Complex64>(const Problem&, Int, Int);
template void solveSingly<Complex128>(const Problem&, Int, Int);

}  // namespace householder::batch
