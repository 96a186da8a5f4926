// The scalar results of a routine.
#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <vector>

namespace householder {

// JavaScript receives undefined for no value, a number for one, and an array for more.
class Outputs {
 public:
  void add(double value) {
    if (size_ < kFew) {
      first_[size_] = value;
    } else {
      rest_.push_back(value);
    }
    ++size_;
  }

  template <typename T>
  void add(std::complex<T> value) {
    add(value.real());
    add(value.imag());
  }

  std::size_t size() const { return size_; }
  double operator[](std::size_t index) const {
    return index < kFew ? first_[index] : rest_[index - kFew];
  }

 private:
  // Most routines return no more, which then costs no allocation.
  static constexpr std::size_t kFew = 4;

  std::array<double, kFew> first_{};
  std::vector<double> rest_;
  std::size_t size_ = 0;
};

}  // namespace householder
