/** The error of calls that do not match, and the passing of any error between processes. */
import * as core from "../core/errors.js";
import { describe } from "../core/wording.js";
import { FileError } from "../io/errors.js";

/** The processes made different calls, or one call with different arguments. Nothing was done. */
export class MismatchError extends core.LinalgError {
  override readonly name = "MismatchError";
  override readonly code = "ERR_MISMATCH";
}

/** What other processes learn of something that was thrown. */
export interface SharedError {
  name: string;
  message: string;
  fields: Record<string, unknown>;
}

const CLASSES: Record<string, unknown> = {
  ...core,
  ...{ FileError, MismatchError, RangeError, ReferenceError, SyntaxError, TypeError },
};

/** An error's name, message and simple fields. */
export function shareError(error: unknown): SharedError {
  if (!(error instanceof Error)) return { name: "Error", message: describe(error), fields: {} };
  const fields = Object.entries(error).filter(([, value]) =>
    ["string", "number", "boolean"].includes(typeof value),
  );
  const [name, message] = [String(error.name), String(error.message)];
  return { name, message, fields: Object.fromEntries(fields) };
}

/** A copy of another process's error, of the same class if that is ours or JavaScript's. */
export function restoreError({ name, message, fields }: SharedError): Error {
  const Class = (Object.hasOwn(CLASSES, name) ? CLASSES[name] : Error) as ErrorConstructor;
  const error = new Class(message);
  if (error.name !== name) error.name = name;
  return Object.assign(error, fields);
}
