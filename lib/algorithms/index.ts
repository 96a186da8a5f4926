/** The two implementations of the seam. */
import { provideAlgorithms } from "../seam/algorithms.js";
import { autoFactorizations } from "./auto/factorizations.js";
import { autoProducts } from "./auto/products.js";
import { autoSpectral } from "./auto/spectral.js";
import { lapackFactorizations } from "./lapack/factorizations.js";
import { lapackProducts } from "./lapack/products.js";
import { lapackSpectral } from "./lapack/spectral.js";

provideAlgorithms({
  auto: { ...autoProducts, ...autoFactorizations, ...autoSpectral },
  lapack: { ...lapackProducts, ...lapackFactorizations, ...lapackSpectral },
});
