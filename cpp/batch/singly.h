// Members one at a time, through the kernels and drivers that serve a single matrix.
#pragma once

#include "batch/problem.h"

namespace householder::batch {

template <typename T>
void solveSingly(const Problem& problem, Int begin, Int end);

}  // namespace householder::batch
