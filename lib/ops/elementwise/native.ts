/** Describes a program to the addon: see cpp/kernels/elementwise/routine.cc. */
import type { ElementType } from "../../core/dtype.js";
import { toScalar, writeElement } from "../../core/elements.js";
import type { Handle } from "../../core/handle.js";
import { integers, uninitialized } from "../../native/memory.js";
import { type Outcome, Routine } from "../../native/routine.js";
import type { Step } from "../../native/task.js";
import type { Program } from "./compile.js";
import { divisionByZero } from "./operations.js";

/** The inputs travel as one argument list, which must fit the stack. */
export const MOST_NATIVE_INPUTS = 2048;

const [PLAIN, CONJUGATED, REAL] = [0, 1, 2];

const evaluateRoutine = new Routine("evaluateProgram");
const sumRoutine = new Routine("sumProgram");

function pushMatrix(args: unknown[], type: ElementType, handle: Handle): void {
  const { data, offset, nrows, ncols, rowStride, colStride, conjugated } = handle;
  const stored = conjugated ? CONJUGATED : PLAIN;
  args.push(handle.type === type ? stored : REAL, data, offset, nrows, ncols, rowStride, colStride);
}

function argumentsOf(program: Program, nrows: number, ncols: number, out: Handle): unknown[] {
  const { type } = out;
  const code = integers(program.code.length);
  for (let i = 0; i < code.length; i++) code[i] = program.code[i];
  const constants = uninitialized(type, program.constants.length, 1);
  program.constants.forEach((value, i) => {
    writeElement(constants, i, 0, toScalar("elementwise", type, value));
  });
  const args: unknown[] = [type.code, nrows, ncols, program.registers, code, constants.data];
  pushMatrix(args, type, out);
  for (const input of program.inputs) pushMatrix(args, type, input);
  return args;
}

/** The call that writes the program's result to `out`. */
export function evaluationStep(program: Program, out: Handle): Step {
  return { routine: evaluateRoutine, args: argumentsOf(program, out.nrows, out.ncols, out) };
}

/** The call that writes the sum of the program's nrows×ncols result to the 1×1 `sum`. */
export function sumStep(program: Program, nrows: number, ncols: number, sum: Handle): Step {
  return { routine: sumRoutine, args: argumentsOf(program, nrows, ncols, sum) };
}

/** Throws if one of those calls divided an integer by zero. */
export function checkOutcome(outcome: Outcome): void {
  if (outcome !== undefined) throw divisionByZero();
}

/** Makes one of those calls on this thread. */
export function callNow({ routine, args }: Step): void {
  checkOutcome(routine.call(...args));
}
