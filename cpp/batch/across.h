// Small real members, one to a vector lane.
#pragma once

#include "batch/problem.h"

namespace householder::batch {

// It depends on the shapes and the processor, and never on the count.
bool suitsLanes(const Problem& problem);

// Solves the members from `begin` to `end`, which are of float32 if `isSingle`, or else float64.
void solveAcross(const Problem& problem, bool isSingle, Int begin, Int end);

}  // namespace householder::batch
