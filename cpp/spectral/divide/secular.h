// The secular equation 1 + Σ z[i]² / (p[i] − λ) = 0, whose roots are the eigenvalues of
// diag(p) + z zᵀ. It is solved in float64 for every dtype.
#pragma once

#include "base/types.h"

namespace householder::spectral {

// Every array here has room for this many entries beyond its end, so that loops need no remainder.
constexpr Int kSlack = 8;

// p[i] − p[j] is (value[i] − value[j]) (partner[i] + partner[j]), with no other cancellation.
// So partners of ½ make the values the poles, and partners equal to the values their squares.
struct Poles {
  const double* value;
  const double* partner;
  Int count;
};

// A root as an offset from its nearest pole, which keeps its distance from every pole accurate.
struct Root {
  double value;
  double partner;
  double offset;
};

// Finds the root above pole j, given strictly ascending poles and positive squares of z. Returns
// false if it does not converge.
bool findRoot(const Poles& poles, const double* squares, Int j, Root& root);

// Sets `magnitudes`, from `begin` to `end`, to those of the z for which the computed roots are
// exact. Vectors made from it are orthogonal however close the roots are (Gu and Eisenstat).
// `begin` is a multiple of kSlack.
void fitWeights(const Poles& poles, const Root* roots, Int begin, Int end, double* magnitudes);

// Sets `out` to the unit vector along numerators[i] / (p[i] − root), for poles in any order. The
// entry at `minusOne`, unless that is negative, has a numerator of 0 and is taken to be −1.
void secularVector(const Poles& poles, const double* numerators, const Root& root, Int minusOne,
                   double* out);

}  // namespace householder::spectral
