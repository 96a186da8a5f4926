/**
 * The one seam between what a call means and how it is computed. Checks, scaling, conventions and
 * repairs stand above it, and are the same whichever implementation runs.
 */
import { type AlgorithmChoice, settings } from "../core/settings.js";
import { chosenAlgorithms } from "../native/configure.js";
import type { Bands } from "./band.js";
import type { Factorizations } from "./factorizations.js";
import type { Products } from "./products.js";
import type { Spectral } from "./spectral.js";

/**
 * The arithmetic of floating products, decompositions and solvers. Factors made by one
 * implementation may be used by the other, so both store them alike.
 */
export interface Algorithms extends Products, Factorizations, Bands, Spectral {}

let auto: Algorithms;
let lapack: Algorithms;

/** Called once, by lib/algorithms, whose code may itself use the layers that use the seam. */
export function provideAlgorithms(implementations: Record<AlgorithmChoice, Algorithms>): void {
  ({ auto, lapack } = implementations);
}

/** The implementation that is configured. An Async call keeps the one that it began with. */
export function algorithms(): Algorithms {
  // So short that V8 always inlines it.
  return settings.algorithms === "auto" ? auto : otherAlgorithms();
}

function otherAlgorithms(): Algorithms {
  return chosenAlgorithms() === "auto" ? auto : lapack;
}
