// The instruction sets that vector kernels are compiled for: AVX-512, AVX2, NEON and a portable
// baseline. Include this before any Highway header. A kernel's file has this form:
//
//   #include "simd/targets.h"  // and every other ordinary header
//
//   #undef HWY_TARGET_INCLUDE
//   #define HWY_TARGET_INCLUDE "kernels/this_file.cc"
//   #include <hwy/foreach_target.h>  // includes this file again for each instruction set
//   #include <hwy/highway.h>
//
//   HWY_BEFORE_NAMESPACE();
//   namespace householder::HWY_NAMESPACE {
//   namespace hn = hwy::HWY_NAMESPACE;
//   void kernel(const double* x, Int count) { const hn::ScalableTag<double> d; … }
//   }  // namespace householder::HWY_NAMESPACE
//   HWY_AFTER_NAMESPACE();
//
//   #if HWY_ONCE
//   namespace householder {
//   HWY_EXPORT(kernel);  // not a template: wrap one, or switch on the dtype inside
//   void use(const double* x, Int count) { HWY_DYNAMIC_DISPATCH(kernel)(x, count); }
//   }  // namespace householder
//   #endif
//
// Plain loops in that namespace are vectorized for its instruction set too. The baseline may have
// a single lane and no fused multiply-add, so a kernel cannot count on either.
#pragma once

// Each further target would cost another compilation of every kernel.
#define HWY_DISABLED_TARGETS (~(HWY_AVX3 | HWY_AVX2 | HWY_NEON | HWY_EMU128 | HWY_SCALAR))
