// The one function of the Fortran run-time that LAPACK calls. With it here a prebuilt addon holds
// no code of libgfortran, nor of libquadmath, whose LGPL would bind whoever ships it.
#ifdef HOUSEHOLDER_STATIC_OPENBLAS

#include <cstddef>

// Joins two strings into a third, cut or padded with blanks to its length.
// NOLINTNEXTLINE(bugprone-reserved-identifier)
extern "C" void _gfortran_concat_string(std::size_t length, char* joined, std::size_t leftLength,
                                        const char* left, std::size_t rightLength,
                                        const char* right) {
  for (std::size_t i = 0; i < length; ++i) {
    if (i < leftLength) {
      joined[i] = left[i];
    } else {
      joined[i] = i - leftLength < rightLength ? right[i - leftLength] : ' ';
    }
  }
}

#endif
