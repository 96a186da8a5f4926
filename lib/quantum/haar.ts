/** Unitaries that are uniformly distributed (Mezzadri, 2007). */
import { complex } from "../core/complex.js";
import { DMatrix } from "../matrix/index.js";

/**
 * The Q of a complex Gaussian matrix. Householder QR ties the phases of Q's columns to the data;
 * the Q whose R has a positive diagonal is unique, and inherits the Gaussian's invariance.
 */
export function haarUnitary(order: number, seed: number | undefined): DMatrix<"complex128"> {
  const dtype = "complex128";
  const { q, r } = DMatrix.fromNormalRandom(0, 1, order, order, { dtype, seed }).qr();
  const phaseOf = (_: number, j: number) => {
    const { re, im } = r.get(j, j);
    const size = Math.hypot(re, im);
    return size === 0 ? complex(1) : complex(re / size, im / size);
  };
  return q.mulAssign(DMatrix.fromFn(1, order, phaseOf, { dtype }), { broadcast: true });
}
