/** The Hessenberg decomposition. */
import type { Handle } from "../../core/handle.js";
import { uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { rescale } from "../exponents.js";
import { type Basis, basisWithoutFirstRow, formBasis } from "./basis.js";
import { reduceToHessenberg } from "./kernels.js";
import { scaledCopy } from "./scaling.js";

/** Overwrites a scaled copy, which is not empty, with H. */
export function* hessenbergInPlace(a: Handle): Task<Basis> {
  const basis = basisWithoutFirstRow(a.type, a.nrows);
  yield reduceToHessenberg([a.nrows], a, basis.v, basis.tau);
  return basis;
}

/** A = Q H Qᴴ, for a square floating matrix. */
export function* hessenberg(a: Handle): Task<{ q: Handle; h: Handle }> {
  const n = a.nrows;
  const { matrix: h, exponent } = yield* scaledCopy("hessenberg", a, uninitialized);
  if (n === 0) return { q: uninitialized(a.type, 0, 0), h };
  const q = yield* formBasis(yield* hessenbergInPlace(h), n, n, uninitialized);
  yield* rescale(h, -exponent);
  return { q, h };
}
