/** The order of real and integer values. */
import { DTypeError } from "../core/errors.js";
import type { Handle } from "../core/handle.js";
import { expected } from "../core/wording.js";

/** Throws for a complex dtype. */
export function checkOrdered(operation: string, { type }: Pick<Handle, "type">): void {
  if (!type.isComplex) return;
  const got = `${type.name}; take real() or magnitude() first`;
  throw new DTypeError(expected(operation, "a real or integer dtype", got));
}
