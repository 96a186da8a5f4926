/** Solves an unremarkable system of modest size in a single step. */
import { Handle, numbersOf } from "../../core/handle.js";
import { stridedArgs } from "../../native/layout.js";
import { uninitialized } from "../../native/memory.js";
import { type Outcome, Routine } from "../../native/routine.js";
import type { Step } from "../../native/task.js";
import { isSafeNorm } from "../exponents.js";
import { LARGEST_SMALL_ORDER } from "../small/kernels.js";
import { isModerate, load } from "../small/operands.js";
import { sourceArgs } from "../working-copy.js";
import { mayNeedEquilibration } from "./factorization.js";

/** Beyond this order the steps cost nothing beside the work, which a failed try would repeat. */
const LARGEST_DIRECT_ORDER = 64;

const directRoutine = new Routine("solveDirectly");

/** Overwrites the column-major X with A⁻¹ X. Unless the outcome `isTrusted`, X is spoilt. */
export function directStep(a: Handle, x: Handle, check: boolean): Step {
  return {
    routine: directRoutine,
    args: [a.type.code, ...sourceArgs(a), ...stridedArgs(x), check],
  };
}

/** Whether a square floating A is of a size for `directStep`. */
export function suitsDirectSolve({ nrows }: Handle): boolean {
  return nrows > LARGEST_SMALL_ORDER && nrows <= LARGEST_DIRECT_ORDER;
}

/** Whether the general path would have done no more than that step did. */
export function isTrusted({ type }: Handle, outcome: Outcome): boolean {
  const [norm, spread, rcond] = outcome as number[];
  const isSingular = !(rcond >= type.epsilon / 2);
  return isSafeNorm(type, norm) && !isSingular && !mayNeedEquilibration(type, spread, rcond);
}

function isRealAndSuits(a: Handle): boolean {
  return a.type.isFloat && !a.type.isComplex && a.ncols === a.nrows && suitsDirectSolve(a);
}

/** That step on this thread, for a few real right sides. Undefined if the operands need care. */
export function solveDirectlyNow(a: Handle, b: Handle): Handle | undefined {
  const { type, nrows: n } = a;
  const fits = b.type === type && b.nrows === n && b.size <= 4 * LARGEST_DIRECT_ORDER;
  if (!fits || !isRealAndSuits(a)) return undefined;
  const x = uninitialized(type, n, b.ncols);
  if (!isModerate(load(b, numbersOf(x)))) return undefined;
  return isTrusted(a, directRoutine.call(...directStep(a, x, true).args)) ? x : undefined;
}

/** A real det A in float64, from that step on this thread. Undefined if A needs care. */
export function determinantDirectlyNow(a: Handle): number | undefined {
  if (!isRealAndSuits(a)) return undefined;
  const noColumns = a.block(0, 0, a.nrows, 0);
  const outcome = directRoutine.call(...directStep(a, noColumns, false).args) as number[];
  return isTrusted(a, outcome) && !Number.isNaN(outcome[3]) ? outcome[3] : undefined;
}
