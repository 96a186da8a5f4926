/** The Hermitian eigenproblem, and the generalised one with a positive definite B. */
import { trsm } from "../../blas/steps.js";
import { realTypeOf } from "../../core/dtype.js";
import { LimitError, NotPositiveDefiniteError } from "../../core/errors.js";
import type { Handle } from "../../core/handle.js";
import { potrf, syevd, sygst } from "../../lapack/steps.js";
import { temporary, uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { norm } from "../../ops/norm.js";
import { workingCopy } from "../working-copy.js";
import { checkConverged } from "./convergence.js";
import { rescale, scaledCopy } from "./scaling.js";

/** Real ascending eigenvalues, and one vector a column. */
export interface HermitianEigensystem {
  readonly values: Handle;
  readonly vectors: Handle;
}

function* solve(operation: string, a: Handle, job: "N" | "V"): Task<HermitianEigensystem> {
  const allocate = job === "V" ? uninitialized : temporary;
  const { matrix, factor } = yield* scaledCopy(operation, a, allocate, "L");
  const values = uninitialized(realTypeOf(a.type), a.nrows, 1);
  checkConverged(operation, "syevd", (yield* syevd(job, "L", a.nrows, matrix, values)).info);
  yield* rescale(values, 1 / factor);
  return { values, vectors: matrix };
}

/** With B = L Lᴴ, the matrix L⁻¹ A L⁻ᴴ has the eigenvalues of the pair. */
function* standardForm(operation: string, a: Handle, b: Handle): Task<{ c: Handle; l: Handle }> {
  const { matrix: c } = yield* workingCopy(operation, a, temporary, "L");
  const { matrix: l } = yield* workingCopy(`${operation} (b)`, b, temporary, "L");
  const { info } = yield* potrf("L", l.nrows, l);
  if (info > 0) {
    const finding = `b is not positive definite (pivot ${info - 1})`;
    throw new NotPositiveDefiniteError(`${operation}: ${finding}; use b.solve(a).eig()`, info - 1);
  }
  yield* sygst(1, "L", c.nrows, c, l);
  if (!Number.isFinite(yield* norm(c, "max"))) {
    throw new LimitError(`${operation}: the eigenvalues overflow ${a.type.name}; scale a or b`);
  }
  return { c, l };
}

/** Solves A V = V Λ, or A V = B V Λ, from the lower triangles. */
export function* symeig(a: Handle, b: Handle | undefined): Task<HermitianEigensystem> {
  if (b === undefined) return yield* solve("symeig", a, "V");
  const { c, l } = yield* standardForm("symeig", a, b);
  const system = yield* solve("symeig", c, "V");
  yield* trsm("L", "L", "C", "N", l.nrows, l.nrows, 1, l, system.vectors);
  return system;
}

/** The eigenvalues alone. */
export function* symeigvals(a: Handle, b: Handle | undefined): Task<Handle> {
  const c = b === undefined ? a : (yield* standardForm("symeigvals", a, b)).c;
  return (yield* solve("symeigvals", c, "N")).values;
}
