/** The Hermitian eigenproblem, and the generalised one with a positive definite B. */
import { trsm } from "../../blas/steps.js";
import { realTypeOf } from "../../core/dtype.js";
import { LimitError } from "../../core/errors.js";
import type { Handle } from "../../core/handle.js";
import { potrf, syev, sygst } from "../../lapack/steps.js";
import { temporary, uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { norm } from "../../ops/norm.js";
import { algorithms } from "../../seam/algorithms.js";
import type { HermitianEigensystem } from "../../seam/spectral.js";
import { notPositive } from "../cholesky.js";
import { rescale, safeCopy } from "../exponents.js";
import { withoutOverflow } from "../overflow.js";
import { checkConverged } from "./convergence.js";
import { scaledCopy, unscale } from "./scaling.js";
import { tridiagonalEigenvalues } from "./tridiagonal.js";

/** QR iteration is several times slower, but converges on what divide and conquer may not. */
function* byQrIteration(a: Handle): Task<HermitianEigensystem> {
  const { matrix: vectors } = yield* scaledCopy("symeig", a, uninitialized, "hermitian");
  const values = uninitialized(realTypeOf(a.type), a.nrows, 1);
  checkConverged("symeig", "syev", (yield* syev("V", "L", a.nrows, vectors, values)).info);
  return { values, vectors };
}

function* eigensystem(a: Handle): Task<HermitianEigensystem> {
  const quick = algorithms().symeigShortcut(a, true);
  if (quick) return quick;
  const { type } = a;
  if (a.size === 0) {
    return { values: uninitialized(realTypeOf(type), 0, 1), vectors: uninitialized(type, 0, 0) };
  }
  const { matrix, exponent } = yield* scaledCopy("symeig", a, temporary, "hermitian");
  const system = (yield* algorithms().hermitianEigensystem(matrix)) ?? (yield* byQrIteration(a));
  yield* unscale("symeig", system.values, exponent);
  return system;
}

function* eigenvalues(a: Handle): Task<Handle> {
  const quick = algorithms().symeigShortcut(a, false);
  if (quick) return quick.values;
  const d = uninitialized(realTypeOf(a.type), a.nrows, 1);
  if (a.size === 0) return d;
  const { matrix, exponent } = yield* scaledCopy("symeigvals", a, temporary, "hermitian");
  const e = temporary(d.type, a.nrows - 1, 1);
  yield* algorithms().tridiagonalize(matrix, d, e);
  yield* tridiagonalEigenvalues("symeigvals", d, e);
  yield* unscale("symeigvals", d, exponent);
  return d;
}

/** With 2^ofB B = L Lᴴ, C = L⁻¹ (2^ofA A) L⁻ᴴ has 2^(ofA − ofB) times the pair's eigenvalues. */
interface StandardForm {
  readonly c: Handle;
  readonly l: Handle;
  readonly ofA: number;
  readonly ofB: number;
}

function* standardForm(operation: string, a: Handle, b: Handle): Task<StandardForm> {
  const { matrix: c, exponent: ofA } = yield* safeCopy(operation, a, temporary, "hermitian");
  const named = `${operation} (b)`;
  const { matrix: l, exponent: ofB } = yield* safeCopy(named, b, temporary, "hermitian");
  const { info } = yield* potrf("L", l.nrows, l);
  if (info > 0) throw notPositive(named, "definite", info - 1, "b.solve(a).eig()");
  yield* sygst(1, "L", c.nrows, c, l);
  if (!Number.isFinite(yield* norm(c, "max"))) {
    throw new LimitError(`${operation}: the eigenvalues overflow ${a.type.name}; scale a or b`);
  }
  return { c, l, ofA, ofB };
}

/** Solves A V = V Λ, or A V = B V Λ, from the lower triangles. */
export function* symeig(a: Handle, b: Handle | undefined): Task<HermitianEigensystem> {
  if (b === undefined) return yield* eigensystem(a);
  const { c, l, ofA, ofB } = yield* standardForm("symeig", a, b);
  const system = yield* eigensystem(c);
  yield* unscale("symeig", system.values, ofA - ofB);
  yield* trsm("L", "L", "C", "N", l.nrows, l.nrows, 1, l, system.vectors);
  yield* rescale(system.vectors, ofB / 2);
  yield* withoutOverflow("symeig", system.vectors);
  return system;
}

/** The eigenvalues alone. */
export function* symeigvals(a: Handle, b: Handle | undefined): Task<Handle> {
  if (b === undefined) return yield* eigenvalues(a);
  const { c, ofA, ofB } = yield* standardForm("symeigvals", a, b);
  const values = yield* eigenvalues(c);
  yield* unscale("symeigvals", values, ofA - ofB);
  return values;
}
