// Instantiates a driver in the four precisions.
#pragma once

#include "base/types.h"

// NOLINTBEGIN(bugprone-macro-parentheses): the argument names a template.
#define HOUSEHOLDER_INSTANTIATE(name)                 \
  template decltype(name<float>) name<float>;         \
  template decltype(name<double>) name<double>;       \
  template decltype(name<Complex64>) name<Complex64>; \
  template decltype(name<Complex128>) name<Complex128>;
// NOLINTEND(bugprone-macro-parentheses)
