// Numbers with no pattern, with which to probe a matrix.
#include <cmath>
#include <random>

#include "generated/kernels/fill_arbitrarily.h"

namespace householder::functions {

template <typename T>
void fillArbitrarily(const FillArbitrarilyArgs<T>& args) {
  constexpr Int kLanes = kIsComplex<T> ? 2 : 1;
  std::minstd_rand random(args.seed + 1);
  // The first values from small seeds are alike.
  random.discard(2);
  for (Int j = 0; j < args.a.cols; ++j) {
    std::generate_n(reinterpret_cast<Lane<T>*>(args.a.column(j)), kLanes * args.a.rows, [&] {
      const double part = static_cast<double>(random()) * (2.0 / std::minstd_rand::max()) - 1;
      return static_cast<Lane<T>>(args.scale * (part + std::copysign(1.0, part)));
    });
  }
}

}  // namespace householder::functions
