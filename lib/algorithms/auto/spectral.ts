import { schurSylvester } from "../../native/kernels.js";
import type { Spectral } from "../../seam/spectral.js";
import { extremeEigenpairs, largestTriplets } from "./krylov/extremes.js";
import { expmInOneStep } from "./spectral/expm.js";
import { eigensystem, hessenberg, schur, schurEigenvectors } from "./spectral/schur.js";
import { eigShortcut, schurShortcut, svdShortcut, symeigShortcut } from "./spectral/shortcuts.js";
import { bidiagonalize, svd } from "./spectral/svd.js";
import { hermitianEigensystem, tridiagonalize } from "./spectral/symeig.js";

/** Eigenvalues and singular values by the fastest method for the size. */
export const autoSpectral: Spectral = {
  symeigShortcut,
  svdShortcut,
  eigShortcut,
  schurShortcut,
  expmInOneStep,
  tridiagonalize,
  hermitianEigensystem,
  extremeEigenpairs,
  largestTriplets,
  bidiagonalize,
  svd,
  hessenberg,
  schur,
  schurEigenvectors,
  eigensystem,
  solveSchurSylvester: (a, b, c) => schurSylvester({ a, b, c }),
};
