/** The Hermitian eigenproblem, and the generalised one with a positive definite B. */
import { trsm } from "../../blas/steps.js";
import { realTypeOf } from "../../core/dtype.js";
import { LimitError } from "../../core/errors.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { potrf, steqr, sterf, sygst } from "../../lapack/steps.js";
import { temporary, uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { norm } from "../../ops/norm.js";
import { converted } from "../../ops/structure/convert.js";
import { notPositive } from "../cholesky.js";
import { rescale } from "../exponents.js";
import { workingCopy } from "../working-copy.js";
import { applyBasis, type Basis } from "./basis.js";
import { checkConverged } from "./convergence.js";
import { divideAndConquer, tridiagonalize } from "./kernels.js";
import type { HermitianEigensystem } from "./results.js";
import { scaledCopy } from "./scaling.js";
import { symeigShortcut } from "./small/shortcuts.js";

/** The first stage: 2^exponent A = Q T Qᴴ, for the real T with diagonal d and off-diagonal e. */
function* tridiagonalForm(
  operation: string,
  a: Handle,
): Task<{ d: Handle; e: Handle; basis: Basis; exponent: number }> {
  const n = a.nrows;
  const { matrix, exponent } = yield* scaledCopy(operation, a, temporary, "hermitian");
  const d = uninitialized(realTypeOf(a.type), n, 1);
  const e = temporary(d.type, n - 1, 1);
  const tau = temporary(a.type, n - 1, 1);
  yield tridiagonalize([n], matrix, d, e, tau);
  return { d, e, basis: { v: matrix.block(1, 0, n - 1, n - 1), tau }, exponent };
}

/** Overwrites d with T's eigenvalues, and Z with its vectors. */
function* solveTridiagonal(operation: string, d: Handle, e: Handle, z: Handle): Task<void> {
  if ((yield divideAndConquer([d.nrows], d, e, z)) === 0) return;
  checkConverged(operation, "steqr", (yield* steqr("I", d.nrows, d, e, z)).info);
}

function* eigensystem(a: Handle): Task<HermitianEigensystem> {
  const quick = symeigShortcut(a, true);
  if (quick) return quick;
  const { type, nrows: n } = a;
  if (n === 0) {
    return { values: uninitialized(realTypeOf(type), 0, 1), vectors: uninitialized(type, 0, 0) };
  }
  const { d, e, basis, exponent } = yield* tridiagonalForm("symeig", a);
  const z = (type.isComplex ? temporary : uninitialized)(d.type, n, n);
  yield* solveTridiagonal("symeig", d, e, z);
  const vectors = type.isComplex ? yield* converted(z, type) : z;
  yield* applyBasis(basis, vectors);
  yield* rescale(d, -exponent);
  return { values: d, vectors };
}

/** With B = L Lᴴ, the matrix L⁻¹ A L⁻ᴴ has the eigenvalues of the pair. */
function* standardForm(operation: string, a: Handle, b: Handle): Task<{ c: Handle; l: Handle }> {
  const { matrix: c } = yield* workingCopy(operation, a, temporary, "lower");
  const { matrix: l } = yield* workingCopy(`${operation} (b)`, b, temporary, "lower");
  const { info } = yield* potrf("L", l.nrows, l);
  if (info > 0) throw notPositive(`${operation} (b)`, "definite", info - 1, "b.solve(a).eig()");
  yield* sygst(1, "L", c.nrows, c, l);
  if (!Number.isFinite(yield* norm(c, "max"))) {
    throw new LimitError(`${operation}: the eigenvalues overflow ${a.type.name}; scale a or b`);
  }
  return { c, l };
}

/** Solves A V = V Λ, or A V = B V Λ, from the lower triangles. */
export function* symeig(a: Handle, b: Handle | undefined): Task<HermitianEigensystem> {
  if (b === undefined) return yield* eigensystem(a);
  const { c, l } = yield* standardForm("symeig", a, b);
  const system = yield* eigensystem(c);
  yield* trsm("L", "L", "C", "N", l.nrows, l.nrows, 1, l, system.vectors);
  return system;
}

/** sterf works on squares, and where those underflow it gets even the largest eigenvalues wrong. */
function isSteeplyGraded(d: Handle, e: Handle): boolean {
  let least = Infinity;
  let largest = 0;
  for (const part of [d, e]) {
    for (let i = 0; i < part.size; i++) {
      const size = Math.abs(numbersOf(part)[i]);
      least = Math.min(least, size || least);
      largest = Math.max(largest, size);
    }
  }
  return least < largest * d.type.epsilon ** 1.5;
}

/** The eigenvalues alone. */
export function* symeigvals(a: Handle, b: Handle | undefined): Task<Handle> {
  const c = b === undefined ? a : (yield* standardForm("symeigvals", a, b)).c;
  const quick = symeigShortcut(c, false);
  if (quick) return quick.values;
  if (c.size === 0) return uninitialized(realTypeOf(c.type), 0, 1);
  const { d, e, exponent } = yield* tridiagonalForm("symeigvals", c);
  if (isSteeplyGraded(d, e)) {
    yield* solveTridiagonal("symeigvals", d, e, temporary(d.type, d.nrows, d.nrows));
  } else {
    checkConverged("symeigvals", "sterf", (yield* sterf(d.nrows, d, e)).info);
  }
  yield* rescale(d, -exponent);
  return d;
}
