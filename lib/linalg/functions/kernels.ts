/** The steps in cpp/kernels/functions. Their matrices are column-major, with no gaps. */
import type { Handle } from "../../core/handle.js";
import { startOf } from "../../native/layout.js";
import { Routine } from "../../native/routine.js";
import type { Step, Task } from "../../native/task.js";

const combineRoutine = new Routine("combine");
const structureRoutine = new Routine("squareStructure");
const absolutePowersRoutine = new Routine("absolutePowerNorms");
const powerNormRoutine = new Routine("powerNormEstimate");
const bandRoutine = new Routine("writeBand");
const rootRoutine = new Routine("schurRoot");
const sylvesterRoutine = new Routine("schurSylvester");

function stepOnSquare(routine: Routine, a: Handle, ...rest: unknown[]): Step {
  return { routine, args: [a.type.code, a.nrows, startOf(a), ...rest] };
}

/** A target, the coefficient of the identity, and one coefficient for each term. */
export type Combination = readonly [target: Handle, ...coefficients: number[]];

/** Writes up to four combinations of up to four square matrices. A target may be a term. */
export function* combine(terms: readonly Handle[], ...sums: Combination[]): Task<void> {
  const args: unknown[] = [terms[0].type.code, terms[0].nrows, terms.length, sums.length];
  for (const term of terms) args.push(startOf(term));
  for (const [target, ...coefficients] of sums) args.push(startOf(target), ...coefficients);
  yield { routine: combineRoutine, args };
}

/** What holds exactly of a square matrix. */
export interface Structure {
  readonly isUpper: boolean;
  readonly isTriangular: boolean;
  readonly isHermitian: boolean;
}

/** Finds a square matrix's structure. */
export function* structureOf(a: Handle): Task<Structure> {
  const [upper, lower, hermitian] = (yield stepOnSquare(structureRoutine, a)) as number[];
  return { isUpper: upper > 0, isTriangular: upper + lower > 0, isHermitian: hermitian > 0 };
}

/** Close upper bounds on log₂ ‖|A|ᵏ‖₁ for k from 1 to `count`, in O(count · n²). */
export function* absolutePowerNorms(a: Handle, count: number): Task<number[]> {
  return (yield stepOnSquare(absolutePowersRoutine, a, count)) as number[];
}

/** An estimate of ‖Aᵖ‖₁ in O(p n²); Infinity on overflow. */
export function* powerNormEstimate(a: Handle, power: number): Task<number> {
  return (yield stepOnSquare(powerNormRoutine, a, power)) as number;
}

const BAND_LETTERS = { exp: "E", log: "L", rootMinusOne: "R" };

/**
 * Overwrites the elements of `result` that have a closed formula, on and next to the diagonal, with
 * those of exp(T / 2ʰ), log T or T^(1/2ʰ) − I. T is a Schur form.
 */
export function* writeBand(
  t: Handle,
  result: Handle,
  f: keyof typeof BAND_LETTERS,
  halvings = 0,
): Task<void> {
  yield stepOnSquare(bandRoutine, t, startOf(result), BAND_LETTERS[f], halvings);
}

/** Overwrites a Schur form with its principal root, taking its rows from `rank` on as zero. */
export function* schurRoot(t: Handle, rank = t.nrows): Task<void> {
  yield stepOnSquare(rootRoutine, t, rank);
}

/**
 * Overwrites C with the X of A X + X B = C, for Schur forms. Returns the least relative gap between
 * an eigenvalue of A and one of −B, both in 1×1 blocks; 0 for any zero pivot. With a `probe`, C is
 * first filled with a fixed pattern of values about that large.
 */
export function* schurSylvester(a: Handle, b: Handle, c: Handle, probe = 0): Task<number> {
  const args = [c.type.code, c.nrows, c.ncols, startOf(a), startOf(b), startOf(c), probe];
  return (yield { routine: sylvesterRoutine, args }) as number;
}
