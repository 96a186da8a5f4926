/** Disposes the matrices that a function makes and does not return. */
import { types } from "node:util";
import { checkCall } from "../core/calls.js";
import type { Handle } from "../core/handle.js";
import { argumentError } from "../core/options.js";
import { HANDLE, Matrix, MatrixView, recordMatrices } from "./classes.js";
import type { AnyView } from "./handles.js";
import { disposeMatrix, HELD } from "./ownership.js";

/** What an object holds, found without running a getter. */
function contentsOf(holder: object): Iterable<unknown> {
  if (HELD in holder) return (holder[HELD] as () => unknown[])();
  if (types.isMap(holder)) return [...holder].flat();
  if (types.isSet(holder)) return holder;
  if (ArrayBuffer.isView(holder)) return [];
  if (Array.isArray(holder)) return Object.values(holder);
  return Reflect.ownKeys(holder).map((key) => Object.getOwnPropertyDescriptor(holder, key)?.value);
}

/** The owners of all the storage that a value reaches. */
function ownersIn(result: unknown): Set<Handle> {
  const owners = new Set<Handle>();
  // A Set's iteration takes in what is added on the way, once each.
  const reached = new Set([result]);
  for (const value of reached) {
    if (value instanceof MatrixView) {
      owners.add(value[HANDLE].owner);
    } else if (typeof value === "object" && value !== null) {
      for (const part of contentsOf(value)) if (typeof part === "object") reached.add(part);
    }
  }
  return owners;
}

/**
 * Runs a synchronous function, and then disposes every matrix made inside it except those in its
 * result: a matrix, view or factorization, or arrays and objects of them. If it throws, all are
 * disposed. Scopes nest, and what an inner one returns belongs to the outer.
 */
export function scope<Result>(body: () => Result): Result {
  checkCall("scope", arguments, 1);
  if (typeof body !== "function" || types.isAsyncFunction(body)) {
    throw argumentError("scope", "the body", "a synchronous function", body);
  }
  const made: AnyView[] = [];
  const outer = recordMatrices(made);
  let result: Result | undefined;
  try {
    return (result = body());
  } finally {
    recordMatrices(outer);
    const kept = made.length > 0 ? ownersIn(result) : undefined;
    // Newest first, so that the next iteration gets the same buffers in the same order.
    for (const matrix of made.reverse()) {
      if (!(matrix instanceof Matrix)) continue;
      if (kept?.has(matrix[HANDLE].owner)) outer?.push(matrix);
      else disposeMatrix(matrix);
    }
  }
}
