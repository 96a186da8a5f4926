/** What LU, Cholesky, LDL and triangular matrices have in common: solving by substitution. */
import { readElement, writeElement } from "../../core/elements.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { stridedArgs } from "../../native/layout.js";
import { type Allocator, temporary } from "../../native/memory.js";
import { Routine } from "../../native/routine.js";
import type { Step, Task } from "../../native/task.js";
import { mirrorLower } from "../../ops/copy.js";
import { norm } from "../../ops/norm.js";
import { conjugated, modulus } from "../../ops/scalars.js";
import { identity } from "../../ops/structure/fill.js";
import type { SafeCopy } from "../exponents.js";
import { LARGEST_SMALL_ORDER, solveEliminated, substitute } from "../small/kernels.js";
import { LARGEST_SMALL_OPERAND } from "../working-copy.js";

/**
 * What a packed matrix stands for. G: Pᵀ L U. P: L Lᴴ. H: Pᵀ L D Lᴴ P, with D on the diagonal and
 * just above it. L and U: that triangle.
 */
export type Kind = "G" | "P" | "H" | "L" | "U";

/** Triangular factors in one column-major matrix without gaps. */
export interface Packed {
  readonly kind: Kind;
  readonly matrix: Handle;
  /** P swaps row i with row `pivots[i] - 1`, for each i in turn. */
  readonly pivots: Int32Array;
}

/** The factors of 2^exponent A, with the measures of that matrix. */
export interface Factors extends Packed, SafeCopy {}

/** Labels a copy that has been factored in place. */
export function factorsOf(kind: Kind, copy: SafeCopy, pivots: Int32Array): Factors {
  const { matrix, norm, spread, exponent } = copy;
  return { kind, matrix, pivots, norm, spread, exponent };
}

const solveRoutine = new Routine("solveFactored");
const invertRoutine = new Routine("invertFactored");
const inverseNormRoutine = new Routine("inverseNorm");

function stepOn(routine: Routine, { kind, matrix, pivots }: Packed, ...rest: unknown[]): Step {
  return { routine, args: [matrix.type.code, ...stridedArgs(matrix), kind, pivots, ...rest] };
}

function isSmall({ kind, matrix }: Packed): boolean {
  return matrix.nrows <= LARGEST_SMALL_ORDER && kind !== "H";
}

/** Overwrites B, which is column-major without gaps, with A⁻¹ B or A⁻ᴴ B. */
export function* solveInPlace(factors: Packed, b: Handle, adjoint = false): Task<void> {
  if (b.size === 0) return;
  if (!isSmall(factors) || b.size > LARGEST_SMALL_OPERAND || b.offset !== 0) {
    return void (yield stepOn(solveRoutine, factors, ...stridedArgs(b), adjoint));
  }
  const { kind, matrix, pivots } = factors;
  const [a, x, n, k] = [numbersOf(matrix), numbersOf(b), b.nrows, b.ncols];
  const sense = b.type.isComplex ? 1 : 0;
  if (kind === "G") return solveEliminated(a, n, pivots, adjoint, x, k, sense);
  if (kind === "P") substitute(a, n, "lower", false, x, k, sense);
  substitute(a, n, kind === "U" ? "upper" : "lower", adjoint || kind === "P", x, k, sense);
}

/** Makes a Hermitian matrix of a lower triangle. */
export function* completeHermitian(a: Handle): Task<void> {
  const n = a.nrows;
  if (a.type.isComplex) for (let i = 0; i < n; i++) numbersOf(a)[2 * a.indexOf(i, i) + 1] = 0;
  if (n > LARGEST_SMALL_ORDER) return yield* mirrorLower(a, true);
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < j; i++) writeElement(a, i, j, conjugated(readElement(a, j, i)));
  }
}

/** A⁻¹. */
export function* invert(factors: Packed, allocate: Allocator): Task<Handle> {
  const { type, nrows: n } = factors.matrix;
  const x = isSmall(factors) ? yield* identity(type, n, n, allocate) : allocate(type, n, n);
  if (isSmall(factors)) yield* solveInPlace(factors, x);
  else yield stepOn(invertRoutine, factors, ...stridedArgs(x));
  if (factors.kind === "P" || factors.kind === "H") yield* completeHermitian(x);
  return x;
}

/** Calls `visit` for n numbers whose product is the determinant, but for the sign of P in LU. */
export function forEachPivot(
  { kind, matrix }: Packed,
  visit: (re: number, im: number) => void,
): void {
  const data = numbersOf(matrix);
  const { nrows: n, type } = matrix;
  const next = (n + 1) * type.lanes;
  const imagAt = (at: number): number => (type.isComplex ? data[at + 1] : 0);
  for (let i = 0, at = 0; i < n; i++, at += next) {
    const right = at + n * type.lanes;
    const beside = kind === "H" && i + 1 < n ? modulus(data[right], imagAt(right)) : 0;
    if (beside === 0) {
      visit(kind === "P" ? data[at] ** 2 : data[at], kind === "H" ? 0 : imagAt(at));
      continue;
    }
    visit(beside, 0);
    visit((data[at] / beside) * data[at + next] - beside, 0);
    i++;
    at += next;
  }
}

/** The smallest magnitude of a pivot. */
export function smallestPivot(factors: Packed): number {
  let smallest = Infinity;
  forEachPivot(factors, (re, im) => {
    smallest = Math.min(smallest, im === 0 ? Math.abs(re) : modulus(re, im));
  });
  return smallest;
}

/** The reciprocal condition number in the 1-norm: exact up to 4×4, and beyond that an estimate. */
export function* reciprocalCondition(factors: Factors): Task<number> {
  if (factors.matrix.size === 0) return 1;
  if (smallestPivot(factors) === 0) return 0;
  const inverseNorm = isSmall(factors)
    ? yield* norm(yield* invert(factors, temporary), "one")
    : ((yield stepOn(inverseNormRoutine, factors)) as number);
  return Math.min(1, 1 / (inverseNorm * factors.norm) || 0);
}
