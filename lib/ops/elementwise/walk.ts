/** Computes a short term on a few elements by recursion, which is quicker than compiling it. */
import type { Handle } from "../../core/handle.js";
import { uninitialized } from "../../native/memory.js";
import { applySmall, type Known } from "./small.js";
import { isTerm, type Term, type Value } from "./term.js";

/** The last walk's intermediate matrices, which the next is likely to fit. */
let kept: Handle[] | undefined;

function operand(value: Value | undefined, like: Handle, scratch: Handle[], slot: number): Known {
  if (typeof value === "function") return value();
  if (!isTerm(value)) return value;
  while (scratch.length <= slot) scratch.push(uninitialized(like.type, like.nrows, like.ncols));
  compute(value, scratch[slot], scratch, slot);
  return scratch[slot];
}

/** Uses the scratch matrices from `slot` on. */
function compute(term: Term, out: Handle, scratch: Handle[], slot: number): void {
  const a = operand(term.a, out, scratch, slot);
  const b = operand(term.b, out, scratch, slot + 1);
  applySmall(term.operation, out, a, b, operand(term.c, out, scratch, slot + 2));
}

/** Writes the term's value to `out`, which overlaps no operand. */
export function walk(term: Term, out: Handle): void {
  const last = kept?.[0];
  const fits = last?.type === out.type && last.nrows === out.nrows && last.ncols === out.ncols;
  const scratch = fits ? kept! : [];
  // An operand's function may start another walk.
  kept = undefined;
  compute(term, out, scratch, 0);
  kept = scratch;
}
