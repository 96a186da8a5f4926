/** The addon's spectral kernels. Their matrices are column-major, with no gaps and no offset. */
import type { Handle } from "../../core/handle.js";
import { Routine } from "../../native/routine.js";
import type { Step } from "../../native/task.js";

/** Makes the step of a kernel that takes its first array's dtype, some sizes, and its arrays. */
function kernel(name: string): (sizes: number[], ...arrays: Handle[]) => Step {
  const routine = new Routine(name);
  return (sizes, ...arrays) => {
    const args: unknown[] = [arrays[0].type.code];
    for (const size of sizes) args.push(size);
    for (const array of arrays) args.push(array.data);
    return { routine, args };
  };
}

/** [n], a, d, e, tau: A = Q T Qᴴ, with the reflectors below A's diagonal. */
export const tridiagonalize = kernel("tridiagonalize");

/** [m, n], a, d, e, leftTau, right, rightTau: A = Q B Pᴴ, with Q's reflectors in A. */
export const bidiagonalize = kernel("bidiagonalize");

/** [n], a, reflectors, tau: overwrites A with its Hessenberg form. */
export const reduceToHessenberg = kernel("hessenberg");

/** [n], d, e, right[, left]: solves a tridiagonal matrix, or a bidiagonal one. 0 if it converged. */
export const divideAndConquer = kernel("divideAndConquer");

/** [n], h, eigenvalues[, z]: the QR iteration on a real Hessenberg matrix. 0 if it converged. */
export const realSchur = kernel("realSchur");

/** [n, isLeft], t, q, out: the packed eigenvectors of a real Schur form. 0 unless they overflow. */
export const realEigenvectors = kernel("realEigenvectors");

/** [n], realT, realQ, t, q: the complex Schur form of a real one. */
export const complexSchur = kernel("complexSchur");

/** [n], packed, values, out: complex eigenvectors of length 1, from LAPACK's packing. */
export const unitEigenvectors = kernel("unitEigenvectors");

/** [m, n], a, divisors: divides each column by a real number. */
export const divideColumns = kernel("divideColumns");
