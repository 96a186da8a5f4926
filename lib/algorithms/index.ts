/** The two implementations of the seam. */
import { provideAlgorithms } from "../seam/algorithms.js";
import { autoBands } from "./auto/band.js";
import { autoFactorizations } from "./auto/factorizations.js";
import { autoProducts } from "./auto/products.js";
import { autoSpectral } from "./auto/spectral.js";
import { lapackBands } from "./lapack/band.js";
import { lapackFactorizations } from "./lapack/factorizations.js";
import { lapackProducts } from "./lapack/products.js";
import { lapackSpectral } from "./lapack/spectral.js";

provideAlgorithms({
  auto: { ...autoProducts, ...autoFactorizations, ...autoBands, ...autoSpectral },
  lapack: { ...lapackProducts, ...lapackFactorizations, ...lapackBands, ...lapackSpectral },
});
