/** Computes terms in one pass: here for a few elements, and in the addon for more. */
import type { ElementType, Scalar } from "../../core/dtype.js";
import { readElement, zeroOf } from "../../core/elements.js";
import { Handle, isSameView } from "../../core/handle.js";
import { mayOverlap } from "../../core/overlap.js";
import { runProgram, runProgramNow } from "../../native/kernels.js";
import { release, temporary, uninitialized } from "../../native/memory.js";
import { runSync, type Task } from "../../native/task.js";
import { LARGEST_SMALL_ARITHMETIC, LARGEST_SMALL_MAP, LONGEST_WALK } from "../../tuning/ops.js";
import { copy } from "../copy.js";
import { isRealFloat } from "../scalars.js";
import { Program } from "./compile.js";
import { interpret, interpretSum } from "./interpret.js";
import { applyToReals, checkResult, MOST_NATIVE_INPUTS, programCall } from "./native.js";
import { Op, type Operation } from "./operations.js";
import { isArithmetic } from "./packed.js";
import { applySmall, type Known } from "./small.js";
import { isTerm, type Term, type Value } from "./term.js";
import { walk } from "./walk.js";

function isInterpreted(program: Program, size: number): boolean {
  return size <= LARGEST_SMALL_MAP || program.inputs.length > MOST_NATIVE_INPUTS;
}

function isKnown(value: Value | undefined): value is Known {
  return !isTerm(value) && typeof value !== "function";
}

/** Whether writing `out` could change elements of the value that are yet to be read. */
function conflicts(out: Handle, value: Known): boolean {
  return value instanceof Handle && !isSameView(out, value) && mayOverlap(out, value);
}

function isSmall(operation: Operation, out: Handle): boolean {
  const isQuick = isArithmetic(operation) && isRealFloat(out.type);
  return out.size <= (isQuick ? LARGEST_SMALL_ARITHMETIC : LARGEST_SMALL_MAP);
}

/** Computes a single operation on this thread without compiling it. Returns whether it did. */
function applyDirectly({ operation, a, b, c }: Term, out: Handle, isFresh: boolean): boolean {
  if (!isKnown(a) || !isKnown(b) || !isKnown(c)) return false;
  if (!isFresh) {
    if (operation === Op.div && !out.type.isFloat) return false;
    if (conflicts(out, a) || conflicts(out, b) || conflicts(out, c)) return false;
  }
  if (!isSmall(operation, out)) {
    return (
      isRealFloat(out.type) && applyToReals(operation, out, a as Handle, b as Handle, c as Handle)
    );
  }
  if (out.size > 0) applySmall(operation, out, a, b, c);
  return true;
}

function runNow(program: Program, out: Handle): void {
  if (out.size === 0) return;
  if (isInterpreted(program, out.size)) interpret(program, out);
  else checkResult(runProgramNow(programCall(program, out)));
}

function sumNow(program: Program, type: ElementType, nrows: number, ncols: number): Scalar {
  if (nrows === 0 || ncols === 0) return zeroOf(type);
  if (isInterpreted(program, nrows * ncols)) {
    return readElement(interpretSum(program, type, { inputs: program.inputs, nrows, ncols }), 0, 0);
  }
  const sum = uninitialized(type, 1, 1);
  checkResult(runProgramNow(programCall(program, sum, { nrows, ncols })));
  return readElement(sum, 0, 0);
}

function hasConflict(program: Program, out: Handle): boolean {
  return program.inputs.some((input) => conflicts(out, input));
}

function* run(program: Program, out: Handle): Task<void> {
  const target = hasConflict(program, out) ? temporary(out.type, out.nrows, out.ncols) : out;
  if (isInterpreted(program, out.size)) runNow(program, target);
  else checkResult(yield* runProgram(programCall(program, target)));
  if (target === out) return;
  yield* copy(target, out);
  release(target);
}

/** The term's nrows×ncols value, as a new matrix. */
export function evaluated(term: Term, type: ElementType, nrows: number, ncols: number): Handle {
  const out = uninitialized(type, nrows, ncols);
  if (applyDirectly(term, out, true)) return out;
  if (out.size > 0 && out.size <= LARGEST_SMALL_MAP && term.length <= LONGEST_WALK) walk(term, out);
  else runNow(new Program(term), out);
  return out;
}

/** Writes the term's value to `out`, which may overlap its operands, or throws before writing. */
export function evaluateNow(term: Term, out: Handle): void {
  if (applyDirectly(term, out, false)) return;
  const program = new Program(term);
  // A trial run finds a zero divisor before anything is written, and needs no memory.
  if (program.divides && !out.type.isFloat) sumNow(program, out.type, out.nrows, out.ncols);
  if (hasConflict(program, out)) runSync(run(program, out));
  else runNow(program, out);
}

/** Writes the term's value to `out`, which may overlap its operands, as a step of a task. */
export function* evaluate(term: Term, out: Handle): Task<void> {
  if (isSmall(term.operation, out) && applyDirectly(term, out, false)) return;
  yield* run(new Program(term), out);
}

/** The pairwise sum of the term's nrows×ncols value, which is never stored. */
export function sumOf(term: Term, type: ElementType, nrows: number, ncols: number): Scalar {
  return sumNow(new Program(term), type, nrows, ncols);
}
