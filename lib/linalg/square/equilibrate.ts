/** Looks for powers of two, by which to scale rows and columns, that improve a condition. */
import { type Handle, numbersOf } from "../../core/handle.js";
import { integers, release } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { exponentOf } from "../exponents.js";
import type { System } from "./system.js";

/** A system, and how far it is from singular. */
export interface Candidate {
  readonly system: System;
  readonly rcond: number;
}

/** A square matrix, however it is stored. */
export interface Scalable {
  readonly diagonal: Handle;
  /** Those that, after `cols`, bring each row's largest element to about 1. */
  rowExponents(cols?: Int32Array): Task<Int32Array>;
  columnExponents(rows?: Int32Array): Task<Int32Array>;
  factorScaled(rows: Int32Array, cols: Int32Array): Task<Candidate>;
}

type Scaling = (a: Scalable) => Task<[rows: Int32Array, cols: Int32Array]>;

const rowsFirst: Scaling = function* (a) {
  const rows = yield* a.rowExponents();
  return [rows, yield* a.columnExponents(rows)];
};

const columnsFirst: Scaling = function* (a) {
  const cols = yield* a.columnExponents();
  return [yield* a.rowExponents(cols), cols];
};

/** Scales both sides alike to a unit diagonal, and then the rows that are still uneven. */
const diagonalFirst: Scaling = function* (a) {
  const { diagonal } = a;
  const cols = integers(diagonal.nrows);
  for (let i = 0; i < cols.length; i++) {
    const element = numbersOf(diagonal)[diagonal.indexOf(i, 0) * diagonal.type.lanes];
    cols[i] = -exponentOf(Math.abs(element)) / 2;
  }
  return [yield* a.rowExponents(cols), cols];
};

/**
 * No one scaling undoes bad rows, bad columns and both at once in a matrix with zeros, so this
 * tries each until one is good, and keeps the best that leaves A nonsingular.
 */
export function* equilibrate(a: Scalable, isHermitian: boolean): Task<Candidate | null> {
  const { epsilon } = a.diagonal.type;
  const scalings = isHermitian
    ? [diagonalFirst, rowsFirst, columnsFirst]
    : [rowsFirst, columnsFirst, diagonalFirst];
  let best: Candidate | null = null;
  for (const scaling of scalings) {
    const candidate = yield* a.factorScaled(...(yield* scaling(a)));
    const least: number = best?.rcond ?? epsilon / 2;
    if (candidate.rcond >= least) best = candidate;
    else release(candidate.system.factors.matrix);
    if (candidate.rcond ** 2 >= epsilon) break;
  }
  return best;
}
