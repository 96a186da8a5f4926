/** Goes between the matrices that callers see and the handles that algorithms work on. */
import { checkAlive, checkLapackSize } from "../core/checks.js";
import type { Field } from "../core/dtype.js";
import type { Handle } from "../core/handle.js";
import { argumentError } from "../core/options.js";
import { captured } from "../ops/copy.js";
import { dynamicResult, FIXED, fixedResult, HANDLE, type Matrix, MatrixView } from "./classes.js";

export { dynamicResult, fixedResult };

/** Any matrix or view, as method bodies see it. */
export type AnyView = MatrixView<Field>;

/** The handle of a caller's matrix. Throws for anything else, and for lost storage. */
export function handleOf(operation: string, value: unknown, name = "the operand"): Handle {
  const handle = value instanceof MatrixView ? value[HANDLE] : undefined;
  if (handle === undefined) throw argumentError(operation, name, "a matrix", value);
  checkAlive(operation, handle);
  return handle;
}

/** `handleOf` for a task, which must call it before its first step: see `captured`. */
export function inputOf(operation: string, value: unknown, name?: string): Handle {
  const handle = handleOf(operation, value, name);
  checkLapackSize(operation, handle);
  return captured(operation, handle);
}

/** The matrix that owns `handle`: an SMatrix if `source` has its shape in its type. */
export function resultLike(source: AnyView, handle: Handle): Matrix<Field> {
  return source[FIXED] ? fixedResult(handle) : dynamicResult(handle);
}

/** `resultLike` for each handle of a record. */
export function resultsLike<Key extends string>(
  source: AnyView,
  handles: Record<Key, Handle>,
): Record<Key, Matrix<Field>> {
  const results = {} as Record<Key, Matrix<Field>>;
  for (const key in handles) results[key] = resultLike(source, handles[key]);
  return results;
}
