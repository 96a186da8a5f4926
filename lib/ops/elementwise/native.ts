/** Describes operations and programs to the addon: see cpp/kernels/elementwise. */
import { toScalar, writeElement } from "../../core/elements.js";
import type { Handle } from "../../core/handle.js";
import {
  applyToPairNow,
  applyWithNumbersNow,
  type RunProgramArgs,
  type RunProgramResult,
} from "../../native/kernels.js";
import { integers, uninitialized } from "../../native/memory.js";
import { INSTRUCTION_LENGTH, type Program } from "./compile.js";
import { divisionByZero, type Operation } from "./operations.js";

/** The inputs travel as one argument list, which must fit the stack. */
export const MOST_NATIVE_INPUTS = 2048;

type RealOperand = Handle | number | undefined;

/** Applies an operation to real floats without a program, if it has a form for that, and says so. */
export function applyToReals(
  { code: operation }: Operation,
  out: Handle,
  a: RealOperand,
  b: RealOperand = 0,
  c?: RealOperand,
): boolean {
  if (typeof c === "object") return false;
  if (typeof a !== "object") {
    if (typeof b !== "object") return false;
    applyWithNumbersNow({ operation, out, a: b, p: a!, q: c ?? 0, isReversed: true });
  } else if (typeof b !== "object") {
    applyWithNumbersNow({ operation, out, a, p: b, q: c ?? 0, isReversed: false });
  } else {
    if (c !== undefined) return false;
    applyToPairNow({ operation, out, a, b });
  }
  return true;
}

/** The call that writes a program's result to `out`, or its sum over `summed` to a 1×1 `out`. */
export function programCall(
  program: Program,
  out: Handle,
  summed?: { nrows: number; ncols: number },
): RunProgramArgs {
  const code = integers(program.code.length);
  for (let i = 0; i < code.length; i++) code[i] = program.code[i];
  const constants = uninitialized(out.type, program.constants.length, 1);
  program.constants.forEach((value, i) => {
    writeElement(constants, i, 0, toScalar("elementwise", out.type, value));
  });
  const inputs: unknown[] = [];
  for (const a of program.inputs) {
    const { data, offset, nrows, ncols, rowStride, colStride } = a;
    inputs.push(a.type.isComplex, a.conjugated, data, offset, nrows, ncols, rowStride, colStride);
  }
  const { nrows: rows, ncols: cols } = summed ?? out;
  const { registers } = program;
  const instructions = code.length / INSTRUCTION_LENGTH;
  const isSummed = summed !== undefined;
  return { out, isSummed, rows, cols, registers, instructions, code, constants, inputs };
}

/** Throws if a program divided an integer by zero. */
export function checkResult({ dividedByZero }: RunProgramResult): void {
  if (dividedByZero) throw divisionByZero();
}
