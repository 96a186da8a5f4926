name: Native libraries
description: Installs OpenBLAS, LAPACKE, Highway and SLEEF. On Linux the set-up script does that.

runs:
  using: composite
  steps:
    - if: runner.os == 'macOS'
      shell: bash
      run: |
        brew install pkgconf openblas highway sleef dylibbundler
        echo "PKG_CONFIG_PATH=$(brew --prefix openblas)/lib/pkgconfig" >> "$GITHUB_ENV"
    # conda-forge's OpenBLAS for MSVC includes LAPACKE, and needs no Fortran compiler.
    - if: runner.os == 'Windows'
      shell: bash
      run: |
        "$CONDA/Scripts/conda" create -y -p C:/native --override-channels -c conda-forge \
          openblas libhwy sleef
        prefix=C:/native/Library
        {
          echo "HOUSEHOLDER_BLAS_INCLUDE=$prefix/include;$prefix/include/openblas"
          echo "HOUSEHOLDER_BLAS_LIBS=$prefix/lib/openblas.lib"
          echo "HOUSEHOLDER_HWY_LIBS=$prefix/lib/hwy_contrib.lib $prefix/lib/hwy.lib"
          echo "HOUSEHOLDER_SLEEF_LIBS=$prefix/lib/sleef.lib"
          echo "HOUSEHOLDER_DEFINES=HOUSEHOLDER_OPENBLAS HWY_SHARED_DEFINE"
        } >> "$GITHUB_ENV"
        echo "$prefix/bin" >> "$GITHUB_PATH"
