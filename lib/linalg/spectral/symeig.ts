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
import { pairsIn, spanOf, type Subset, valuesIn } from "./subsets.js";
import { tridiagonalEigenvalues } from "./tridiagonal.js";

/** QR iteration is several times slower, but converges on what divide and conquer may not. */
function* byQrIteration(a: Handle): Task<HermitianEigensystem> {
  const { matrix: vectors } = yield* scaledCopy("symeig", a, uninitialized, "hermitian");
  const values = uninitialized(realTypeOf(a.type), a.nrows, 1);
  checkConverged("symeig", "syev", (yield* syev("V", "L", a.nrows, vectors, values)).info);
  return { values, vectors };
}

/** Some pairs by iteration, if they lie at an end of the spectrum and that pays. */
function* iterated(
  a: Handle,
  subset: Subset,
  wantsVectors: boolean,
): Task<HermitianEigensystem | undefined> {
  if (subset.kind !== "places" || subset.count === 0) return undefined;
  const { first, count, tol } = subset;
  if (first > 0 && first + count < a.nrows) return undefined;
  const end = first === 0 ? "smallest" : "largest";
  return yield* algorithms().extremeEigenpairs(a, end, { count, tol, wantsVectors });
}

/** `lift` is the exponent by which A's eigenvalues are above those that the subset speaks of. */
function* eigensystem(a: Handle, subset: Subset | undefined, lift = 0): Task<HermitianEigensystem> {
  const quick = algorithms().symeigShortcut(a, true);
  if (quick) return subset ? yield* pairsIn(quick, spanOf(subset, quick.values, lift)) : quick;
  const { type } = a;
  if (a.size === 0) {
    return { values: uninitialized(realTypeOf(type), 0, 1), vectors: uninitialized(type, 0, 0) };
  }
  const few = subset && (yield* iterated(a, subset, true));
  if (few) return few;
  const { matrix, exponent } = yield* scaledCopy("symeig", a, temporary, "hermitian");
  const choose = subset && ((values: Handle) => spanOf(subset, values, exponent + lift));
  let system = yield* algorithms().hermitianEigensystem(matrix, choose);
  if (!system) {
    system = yield* byQrIteration(a);
    if (choose) system = yield* pairsIn(system, choose(system.values));
  }
  yield* unscale("symeig", system.values, exponent);
  return system;
}

function* eigenvalues(a: Handle, subset: Subset | undefined, lift = 0): Task<Handle> {
  const quick = algorithms().symeigShortcut(a, false)?.values;
  if (quick) return subset ? yield* valuesIn(quick, spanOf(subset, quick, lift)) : quick;
  const few = subset && (yield* iterated(a, subset, false));
  if (few) return few.values;
  const d = uninitialized(realTypeOf(a.type), a.nrows, 1);
  if (a.size === 0) return d;
  const { matrix, exponent } = yield* scaledCopy("symeigvals", a, temporary, "hermitian");
  const e = temporary(d.type, a.nrows - 1, 1);
  yield* algorithms().tridiagonalize(matrix, d, e);
  yield* tridiagonalEigenvalues("symeigvals", d, e);
  const values = subset ? yield* valuesIn(d, spanOf(subset, d, exponent + lift)) : d;
  yield* unscale("symeigvals", values, exponent);
  return values;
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
export function* symeig(
  a: Handle,
  b: Handle | undefined,
  subset?: Subset,
): Task<HermitianEigensystem> {
  if (b === undefined) return yield* eigensystem(a, subset);
  const { c, l, ofA, ofB } = yield* standardForm("symeig", a, b);
  const system = yield* eigensystem(c, subset, ofA - ofB);
  yield* unscale("symeig", system.values, ofA - ofB);
  yield* trsm("L", "L", "C", "N", l.nrows, system.vectors.ncols, 1, l, system.vectors);
  yield* rescale(system.vectors, ofB / 2);
  yield* withoutOverflow("symeig", system.vectors);
  return system;
}

/** The eigenvalues alone. */
export function* symeigvals(a: Handle, b: Handle | undefined, subset?: Subset): Task<Handle> {
  if (b === undefined) return yield* eigenvalues(a, subset);
  const { c, ofA, ofB } = yield* standardForm("symeigvals", a, b);
  const values = yield* eigenvalues(c, subset, ofA - ofB);
  yield* unscale("symeigvals", values, ofA - ofB);
  return values;
}
