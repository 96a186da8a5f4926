// The merging step of divide and conquer, for tridiagonal and bidiagonal matrices alike. Two solved
// halves leave a diagonal matrix and one vector z, whose secular equation gives the new values.
#pragma once

#include <vector>

#include "base/matrix.h"
#include "runtime/workspace.h"
#include "spectral/divide/secular.h"
#include "tuning/spectral.h"

namespace householder::spectral {

// How many roots are worth a thread's while.
inline Int rootGrain() { return tuning::kRootOctetsPerThread * kSlack; }

// Which rows of a column may be non-zero. Products skip the others.
enum class Half { Top, Both, Bottom };

// A column of the solved halves, with its value and its entry of z.
struct Pole {
  double value;
  double weight;
  Int column;
  Half half;
};

// What is to be merged. `values` has an entry for each column, in no order.
template <typename Real>
struct Halves {
  double* values;
  // Eigenvectors, or right singular vectors.
  Dense<Real> right;
  // Left singular vectors. Has no columns in an eigenproblem.
  Dense<Real> left;
  Int topRows;
  // The column whose value is 0 and whose left vector is the row that z lies in; else −1.
  Int pivot;
};

// Holds the memory for a series of merges.
template <typename Real>
class Merger {
 public:
  explicit Merger(Int mostColumns);

  // Where the caller puts z before each merge.
  double* weights() const { return array(kWeights); }

  // Solves diag(values) + z zᵀ, or with a pivot diag(values) with z for that row. Returns false if
  // a root was not found.
  bool merge(const Halves<Real>& halves);

 private:
  enum Array : Int { kWeights, kValues, kPartners, kSquares, kFitted, kNumerators, kArrays };

  double* array(Array which) const { return arrays_.data() + which * stride_; }
  Poles listPoles() const;
  double scaleAndSort();
  void deflate(double tolerance);
  bool solve();
  void groupByHalf();
  void transform(const Dense<Real>& vectors, bool isLeft);

  Int stride_;
  Workspace<double> arrays_;
  Workspace<Real> gathered_;
  Halves<Real> halves_{};
  // The power of two that values are multiplied by during a merge.
  double scale_ = 1;
  std::vector<Pole> kept_;
  std::vector<Pole> deflated_;
  std::vector<Root> roots_;
  // Deflated columns that make way for the new vectors, and where they go.
  std::vector<std::pair<Int, Int>> moves_;
};

}  // namespace householder::spectral
