// The scalar results of a routine.
#pragma once

#include <complex>
#include <cstddef>
#include <vector>

namespace householder {

// JavaScript receives undefined for no value, a number for one, and an array for more.
class Outputs {
 public:
  void add(double value) {
    if (size_ == 0) {
      first_ = value;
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
  double operator[](std::size_t index) const { return index == 0 ? first_ : rest_[index - 1]; }

 private:
  // Most routines return one value, which then costs no allocation.
  double first_ = 0;
  std::vector<double> rest_;
  std::size_t size_ = 0;
};

}  // namespace householder
