/** The commonest operations on a few packed float64 elements, as loops with no layout. */
import { type Handle, numbersOf } from "../../core/handle.js";
import { Op, type Operation } from "./operations.js";

const [ADD, SUB, MUL, DIV] = [Op.add.code, Op.sub.code, Op.mul.code, Op.div.code];
const [SQRT, EXP, LN, SIN, COS] = [Op.sqrt.code, Op.exp.code, Op.ln.code, Op.sin.code, Op.cos.code];

/** The sum, difference, product or quotient, for the operation with that code. */
export function arithmeticOf(code: number, x: number, y: number): number {
  if (code === ADD) return x + y;
  if (code === MUL) return x * y;
  return code === SUB ? x - y : x / y;
}

/** Whether real floats have a loop for it that calls no function. */
export function isArithmetic(operation: Operation): boolean {
  return operation.code <= DIV;
}

/** Arithmetic on a packed A and a B that is packed likewise or is a number. */
export function combinePacked(code: number, out: Handle, a: Handle, b: Handle | number): void {
  const count = out.packedSize;
  const results = numbersOf(out);
  const xs = numbersOf(a);
  if (typeof b === "number") {
    for (let at = 0; at < count; at++) results[at] = arithmeticOf(code, xs[at], b);
  } else {
    const ys = numbersOf(b);
    for (let at = 0; at < count; at++) results[at] = arithmeticOf(code, xs[at], ys[at]);
  }
}

/** An operation on one packed operand. V8 boxes no numbers for the functions that are named. */
export function mapPacked({ code, real }: Operation, out: Handle, a: Handle): void {
  const count = out.packedSize;
  const results = numbersOf(out);
  const xs = numbersOf(a);
  for (let at = 0; at < count; at++) {
    const x = xs[at];
    if (code === SQRT) results[at] = Math.sqrt(x);
    else if (code === EXP) results[at] = Math.exp(x);
    else if (code === LN) results[at] = Math.log(x);
    else if (code === SIN) results[at] = Math.sin(x);
    else if (code === COS) results[at] = Math.cos(x);
    else results[at] = real(x, 0, 0);
  }
}
