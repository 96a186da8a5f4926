/** The radices of a system of qudits: how many levels each has. */
import { ArgumentError, LimitError, ShapeError } from "../core/errors.js";
import { listOf } from "../core/lists.js";
import { argumentError } from "../core/options.js";
import { expected } from "../core/wording.js";

/** The number of levels of each qudit. Qudit 0 is the most significant digit of an index. */
export type Radices = readonly number[];

/** A list of numbers as "[2, 3]". */
export function listText(values: readonly number[]): string {
  return `[${values.join(", ")}]`;
}

/** A frozen copy of a caller's radices. */
export function radicesOf(operation: string, value: unknown): Radices {
  const list = listOf(operation, "the radices", value);
  const radices: number[] = [];
  for (let k = 0, dimension = 1; k < list.length; k++) {
    const radix = list[k] as number;
    if (!Number.isInteger(radix) || radix < 2) {
      throw argumentError(operation, "each radix", "an integer of at least 2", radix);
    }
    radices.push(radix);
    dimension *= radix;
    if (dimension > Number.MAX_SAFE_INTEGER) {
      throw new LimitError(`${operation}: the product of the radices is not below 2^53`);
    }
  }
  return Object.freeze(radices);
}

/** The number of basis states. */
export function dimensionOf(radices: Radices): number {
  return radices.reduce((product, radix) => product * radix, 1);
}

/** Whether two lists hold the same numbers in the same order. */
export function isSameList(a: readonly number[], b: readonly number[]): boolean {
  return a.length === b.length && a.every((value, k) => value === b[k]);
}

/** Throws unless two operands describe the same qudits. */
export function checkSameRadices(operation: string, a: Radices, b: Radices): void {
  if (isSameList(a, b)) return;
  const got = `${listText(a)} and ${listText(b)}`;
  throw new ShapeError(expected(operation, "matching radices", got));
}

/** The dimensions of the first qudit, the first two, and so on. */
function cuts(radices: Radices): number[] {
  return radices.map((_, k) => dimensionOf(radices.slice(0, k + 1)));
}

/** Throws unless the qudits are the same, or one operand takes neighbours for one: [4] and [2, 2]. */
export function checkSameBasis(operation: string, a: Radices, b: Radices): void {
  const [coarse, fine] = a.length < b.length ? [cuts(a), cuts(b)] : [cuts(b), cuts(a)];
  const isGrouping = dimensionOf(a) === dimensionOf(b) && coarse.every((cut) => fine.includes(cut));
  if (!isGrouping) checkSameRadices(operation, a, b);
}

/** A frozen copy of a caller's order, which must name each of `count` qudits once. */
export function orderOf(operation: string, value: unknown, count: number): readonly number[] {
  const list = listOf(operation, "the order", value);
  const refusal = (got: string): ArgumentError => {
    const wanted = `the order to be a permutation of the ${count} qudits`;
    return new ArgumentError(expected(operation, wanted, got));
  };
  if (list.length !== count) throw refusal(`${list.length} entries`);
  const order = Array.from({ length: count }, (_, k) => {
    const qudit = list[k];
    if (typeof qudit === "number") return qudit + 0;
    throw argumentError(operation, "each entry of the order", "a number", qudit);
  });
  if (!order.every((_, qudit) => order.includes(qudit))) throw refusal(listText(order));
  return Object.freeze(order);
}
