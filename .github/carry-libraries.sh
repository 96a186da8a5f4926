#!/usr/bin/env bash
# Usage: carry-libraries.sh <prebuild folder>
# Puts the shared libraries of a macOS or Windows prebuild beside it, with their licences.
set -euo pipefail
folder=$1
mkdir -p "$folder/licenses"

if [[ $OSTYPE == darwin* ]]; then
  dylibbundler -of -b -x "$folder/householder.node" -d "$folder" -p @loader_path/ \
    -s "$(brew --prefix gcc)/lib/gcc/current"
  for formula in openblas highway sleef gcc; do
    mkdir "$folder/licenses/$formula"
    find "$(brew --prefix "$formula")/" -maxdepth 1 \( -name 'LICENSE*' -o -name 'COPYING*' \) \
      -exec cp {} "$folder/licenses/$formula" \;
  done
else
  cp C:/native/Library/bin/{openblas,hwy,hwy_contrib,sleef}.dll "$folder"
  for package in openblas libhwy sleef; do
    cp -r "$CONDA"/pkgs/"$package"-[0-9]*/info/licenses "$folder/licenses/$package"
  done
fi
