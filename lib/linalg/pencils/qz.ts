/** The generalised Schur form, by the QZ iteration. */
import { type Handle, numbersOf } from "../../core/handle.js";
import * as lapack from "../../lapack/steps.js";
import { type Allocator, temporary, uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { copy } from "../../ops/copy.js";
import { norm } from "../../ops/norm.js";
import { multiply, multiplyInto } from "../../ops/product.js";
import { LEAST_BLOCKED_QZ_ORDER } from "../../tuning/spectral.js";
import { convergenceError } from "../spectral/convergence.js";
import { checkReordered, type Chooser, selectionOf } from "../spectral/ordering.js";
import { arbitraryVector, isUnitary, reflect, reflectBothSides } from "../spectral/probes.js";
import { unscale } from "../spectral/scaling.js";
import {
  checkRegular,
  eigenvaluesOf,
  type Pencil,
  pencilOf,
  type Quotients,
  roomForQuotients,
  unscaleQuotients,
  withSplitQuotients,
} from "./pencil.js";

/** A = Q S Zᴴ and B = Q T Zᴴ. */
export interface QzFactors extends Quotients {
  readonly q: Handle;
  readonly z: Handle;
  readonly s: Handle;
  readonly t: Handle;
}

const MOST_REFLECTIONS = 3;

/**
 * Whether a driver's results need no test. Underflow can spoil complex rotations, and the blocked
 * drivers differ much between versions of LAPACK.
 */
export function isTrusted({ type }: Handle, isBlocked: boolean): boolean {
  return !type.isComplex && !isBlocked;
}

/** Turns a pencil in S and T into its form, and returns LAPACK's `info`. */
function* iterate(form: QzFactors, isBlocked: boolean): Task<number> {
  const { q, z, s, t, alpha, beta } = form;
  const problem = ["V", "V", s.nrows, s, t] as const;
  const real = isBlocked ? lapack.gges3Real : lapack.ggesReal;
  const complex = isBlocked ? lapack.gges3Complex : lapack.ggesComplex;
  const { info } = yield* s.type.isComplex
    ? complex(...problem, alpha, beta, q, z)
    : withSplitQuotients(form, (...values) => real(...problem, ...values, q, z));
  return info;
}

/** Whether the factors are those of the pencil, to judge by what they do to one vector. */
function* fits({ a, b }: Pencil, { q, z, s, t }: QzFactors): Task<boolean> {
  const { type, nrows: n } = q;
  const x = yield* arbitraryVector(type, n, 1);
  const turned = yield* multiply(z, x, temporary);
  for (const [original, reduced] of [
    [a.matrix, s],
    [b.matrix, t],
  ]) {
    const residual = yield* multiply(original, turned, temporary);
    yield* multiplyInto(q, yield* multiply(reduced, x, temporary), residual, -1, 1);
    if (!((yield* norm(residual)) <= 8 * n * type.epsilon * (yield* norm(original)))) return false;
  }
  return (yield* isUnitary(q)) && (yield* isUnitary(z));
}

/**
 * Decomposes copies that are not empty, and leaves them as they are. The tiniest elements can stall
 * the iteration, or spoil its rotations. Then it starts again from P A P and P B P, for an
 * arbitrary reflection P whose rounding errors drown those.
 */
export function* scaledQz(operation: string, pencil: Pencil, allocate: Allocator): Task<QzFactors> {
  const { type, nrows: n } = pencil.a.matrix;
  const [q, z, s, t] = Array.from({ length: 4 }, () => allocate(type, n, n));
  const form = { q, z, s, t, ...roomForQuotients(s) };
  let info = 0;
  // Try −1 is the blocked driver's, try 0 the plain one's, and later ones reflect.
  for (let seed = n >= LEAST_BLOCKED_QZ_ORDER ? -1 : 0; seed <= MOST_REFLECTIONS; seed++) {
    yield* copy(pencil.a.matrix, s);
    yield* copy(pencil.b.matrix, t);
    const v = seed > 0 ? yield* arbitraryVector(type, n, seed) : undefined;
    if (v) for (const m of [s, t]) yield* reflectBothSides(v, m);
    info = yield* iterate(form, seed < 0);
    if (info !== 0) continue;
    if (v) for (const m of [q, z]) yield* reflect(v, m);
    if (isTrusted(s, seed < 0) || (yield* fits(pencil, form))) return form;
  }
  throw convergenceError(operation, "gges", info || 1);
}

/** tgsen gives a real form's conjugate pair an α and β of any size. This makes β that of T's block. */
function scalePairsLikeT({ t, alpha, beta }: QzFactors): void {
  const [tops, bottoms] = [numbersOf(alpha), numbersOf(beta)];
  const rootAt = (k: number): number => Math.sqrt(Math.abs(numbersOf(t)[t.indexOf(k, k)]));
  for (let i = 0; i < t.nrows; i++) {
    const side = Math.sign(tops[2 * i + 1]);
    if (side === 0 || bottoms[2 * i] === 0) continue;
    const size = rootAt(i) * rootAt(i + side);
    for (const at of [2 * i, 2 * i + 1]) tops[at] = (tops[at] / bottoms[2 * i]) * size;
    bottoms[2 * i] = size;
  }
}

/** Moves the chosen eigenvalues to the top. Returns how many they are, with LAPACK's `info`. */
export function* reorderQz(
  pencil: Pencil,
  form: QzFactors,
  chooser: Chooser,
  updatesQ: boolean,
): Task<{ info: number; m: number }> {
  const { q, z, s, t, alpha, beta } = form;
  const selection = selectionOf(chooser, eigenvaluesOf(pencil, form));
  const problem = [0, +updatesQ, 1, selection, s.nrows, s, t] as const;
  if (s.type.isComplex) return yield* lapack.tgsenComplex(...problem, alpha, beta, q, z, undefined);
  const outcome = yield* withSplitQuotients(form, (...values) =>
    lapack.tgsenReal(...problem, ...values, q, z, undefined),
  );
  if (outcome.info === 0) scalePairsLikeT(form);
  return outcome;
}

/** Decomposes two square floating matrices of one shape and dtype. */
export function* qz(
  a: Handle,
  b: Handle,
  chooser: Chooser | undefined,
): Task<QzFactors & { count: number }> {
  if (a.size === 0) {
    const [q, z, s, t] = Array.from({ length: 4 }, () => uninitialized(a.type, 0, 0));
    return { q, z, s, t, ...roomForQuotients(a), count: 0 };
  }
  const pencil = yield* pencilOf("qz", a, b);
  const form = yield* scaledQz("qz", pencil, uninitialized);
  yield* checkRegular("qz", pencil, form);
  const { info, m } = chooser ? yield* reorderQz(pencil, form, chooser, true) : { info: 0, m: 0 };
  checkReordered("qz", "tgsen", info);
  yield* unscale("qz", form.s, pencil.a.exponent);
  yield* unscale("qz", form.t, pencil.b.exponent);
  yield* unscaleQuotients("qz", pencil, form);
  return { ...form, count: m };
}
