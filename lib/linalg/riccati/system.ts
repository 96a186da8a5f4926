/** The data of a Riccati equation, and the changes of units that balance them. */
import { realTypeOf } from "../../core/dtype.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { gebal } from "../../lapack/steps.js";
import { integers, temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { copy, packed } from "../../ops/copy.js";
import { norm } from "../../ops/norm.js";
import { multiplyInto } from "../../ops/product.js";
import { fill } from "../../ops/structure/fill.js";
import { columnExponents, rescale } from "../exponents.js";
import { isAllFinite } from "../overflow.js";

/** Finite column-major matrices without gaps. Q and R are exactly Hermitian. */
export interface System {
  readonly isDiscrete: boolean;
  readonly a: Handle;
  readonly b: Handle;
  readonly q: Handle;
  readonly r: Handle;
}

/** A system in other units, whose solution has the elements 2^(state[i] + state[j]) X(i, j). */
export interface Balanced extends System {
  readonly state: Int32Array;
}

/** log₂ of the largest element; −Infinity for zeros. */
function* levelOf(m: Handle): Task<number> {
  return Math.min(1024, Math.log2(yield* norm(m, "max")));
}

/** `levelOf` each column, rounded down, once row i is multiplied by 2^rows[i]. */
function* columnLevels(m: Handle, rows?: Int32Array): Task<number[]> {
  const levels = Array.from(yield* columnExponents(m, rows), (exponent) => -exponent);
  for (const [j, level] of levels.entries()) {
    if (level === 0 && (yield* norm(m.block(0, j, m.nrows, 1), "max")) === 0) levels[j] = -Infinity;
  }
  return levels;
}

/** The largest of levels[j] + exponents[j]. */
function highest(levels: number[], exponents: Int32Array): number {
  return levels.reduce((most, level, j) => Math.max(most, level + exponents[j]), -Infinity);
}

function diagonalLevel(m: Handle, i: number): number {
  return Math.log2(Math.abs(numbersOf(m)[m.indexOf(i, i) * m.type.lanes]));
}

function exponents(length: number, level: (i: number) => number): Int32Array {
  const list = integers(length);
  for (let i = 0; i < length; i++) list[i] = Number.isFinite(level(i)) ? Math.round(level(i)) : 0;
  return list;
}

/** The exponents that undo these. */
export function negated(list: Int32Array): Int32Array {
  return exponents(list.length, (i) => -list[i]);
}

function* scaled(m: Handle, shift: number, rows: Int32Array, cols: Int32Array): Task<Handle> {
  const result = yield* packed(m, temporary);
  yield* rescale(result, shift, rows, cols);
  return result;
}

/** The units of the inputs in which the matrix that the equation inverts has a diagonal near 1. */
function* inputUnits({ isDiscrete, b, q, r }: System): Task<Int32Array> {
  const ofR = yield* levelOf(r);
  const own = (j: number): number =>
    Number.isFinite(diagonalLevel(r, j)) ? diagonalLevel(r, j) : ofR;
  if (!isDiscrete) return exponents(r.nrows, (j) => -own(j) / 2);
  // That is R + Bᴴ X B, in which R may be negligible. Q stands for X.
  const floor = (yield* levelOf(q)) - 200;
  const weights = exponents(q.nrows, (i) => Math.max(floor, diagonalLevel(q, i)) / 2);
  const ofB = yield* columnLevels(b, weights);
  const counts = (j: number): boolean => floor > -Infinity && ofB[j] > -Infinity;
  return exponents(
    r.nrows,
    (j) => -(counts(j) ? Math.max(diagonalLevel(r, j), 2 * ofB[j]) : own(j)) / 2,
  );
}

/** The changes to the units of the states that balance [A, B Bᴴ; Q, Aᴴ] and keep its form. */
function* hamiltonianBalance({ a, b, q }: System): Task<(i: number) => number> {
  const { type, nrows: n } = a;
  const whole = temporary(type, 2 * n, 2 * n);
  yield* copy(a, whole.block(0, 0, n, n));
  yield* copy(a.adjoint(), whole.block(n, n, n, n));
  yield* copy(q, whole.block(n, 0, n, n));
  yield* multiplyInto(b, b.adjoint(), whole.block(0, n, n, n));
  // No change of units reaches the diagonal, and gebal would stop short of what lies below it.
  yield* fill(whole.diagonal());
  if (!(yield* isAllFinite(whole))) return () => 0;
  const factors = temporary(realTypeOf(type), 2 * n, 1);
  yield* gebal("S", 2 * n, whole, factors);
  return (i) => (Math.log2(numbersOf(factors)[i]) - Math.log2(numbersOf(factors)[n + i])) / 2;
}

/**
 * The system in the units that are worth a try, the likeliest first. The subspace that gives X is
 * most accurate where X is near 1. With G = B R⁻¹ Bᴴ, X is about √(Q / G) if those two outweigh A.
 * If not, it is about A / G for an unstable A, and Q / A for a stable one.
 */
export class Balancer {
  private constructor(
    private readonly system: System,
    private readonly input: Int32Array,
    /** Guesses at log₂ X, each of which may be of no use. */
    readonly guesses: number[],
  ) {}

  static *of(system: System): Task<Balancer> {
    const input = yield* inputUnits(system);
    const ofG = 2 * highest(yield* columnLevels(system.b), input);
    const ofA = Math.max(yield* levelOf(system.a), system.isDiscrete ? 0 : -Infinity);
    const ofQ = yield* levelOf(system.q);
    const guesses = [(ofQ - ofG) / 2, ofA - ofG, ofQ - ofA].filter(Number.isFinite);
    return new Balancer(system, input, guesses.length > 0 ? guesses : [0]);
  }

  /** In the units that bring an X with a diagonal of 2^level(i) near 1. */
  *forSolution(level: (i: number) => number): Task<Balanced> {
    const { system, input } = this;
    const state = exponents(system.a.nrows, (i) => -level(i) / 2);
    const back = negated(state);
    const a = yield* scaled(system.a, 0, back, state);
    const q = yield* scaled(system.q, 0, state, state);
    const b = yield* scaled(system.b, 0, back, input);
    const r = yield* scaled(system.r, 0, input, input);
    // A continuous system also has a unit of time.
    const rate = Math.max(yield* levelOf(a), yield* levelOf(q));
    const half = system.isDiscrete || rate === -Infinity ? 0 : -Math.round(rate / 2);
    for (const m of [a, q]) yield* rescale(m, 2 * half);
    yield* rescale(b, half);
    return { isDiscrete: system.isDiscrete, a, b, q, r, state };
  }

  /** In the units that balance the Hamiltonian matrix. */
  *balanced(): Task<Balanced> {
    const rough = yield* this.forSolution(() => this.guesses[0]);
    const change = yield* hamiltonianBalance(rough);
    return yield* this.forSolution((i) => -2 * (rough.state[i] + change(i)));
  }

  /** In the caller's units but for a factor, with the X that stands for one in other units. */
  *plain(x: Handle, { state }: Balanced): Task<[Balanced, Handle]> {
    const back = negated(state);
    const level = highest(yield* columnLevels(x, back), back);
    const units = yield* this.forSolution(() => level);
    return [units, yield* scaled(x, 2 * units.state[0], back, back)];
  }

  /** In the units that suit an inexact solution of another form of the system. */
  *around(x: Handle, { state }: Balanced): Task<Balanced> {
    const floor = (yield* levelOf(x)) + Math.log2(x.type.epsilon);
    return yield* this.forSolution((i) => Math.max(floor, diagonalLevel(x, i)) - 2 * state[i]);
  }
}
