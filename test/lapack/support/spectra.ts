// The arrays in which routines give complex eigenvalues and eigenvectors.
import type { Dense } from "../../support/dense.js";
import { mapped } from "./forms.js";
import type { Bench } from "./identity.js";

/** The end of the name of a step that has a real and a complex form. */
export const kind = (p: Bench) => (p.isComplex ? "Complex" : "Real");

/** The arrays for n eigenvalues. */
export const spectrum = (p: Bench, n: number) =>
  p.isComplex ? [p.array(n)] : [p.array(n), p.array(n)];

export const valuesOf = ([w, wi]) =>
  wi ? mapped(w.dense, (i) => ({ re: w.data[i], im: wi.data[i] })) : w.dense;

/** Unpacks the pairs of columns in which a real routine keeps complex vectors. */
export function vectorsOf(p: Bench, v: Dense, w: Dense) {
  return mapped(v, (i, j) => {
    if (p.isComplex || w.im[j] === 0) return v.get(i, j);
    const first = w.im[j] > 0 ? j : j - 1;
    return { re: v.get(i, first).re, im: Math.sign(w.im[j]) * v.get(i, first + 1).re };
  });
}
