/**
 * The check that every public function makes first: of options that it does not know, and of
 * arguments beyond its last. Each is a warning, since a program may pass one options object to
 * several calls or hand a function to `map`, and an error under the `strict` setting.
 */
import { ArgumentError } from "./errors.js";
import { settings } from "./settings.js";
import { describe, nearest } from "./wording.js";

/** The names of a function's options. */
export type OptionKeys = readonly string[];

/** The keys of an options type. The compiler refuses a list with one too few or too many. */
export function keysOf<Options>(keys: Record<keyof Options, true>): OptionKeys {
  return Object.keys(keys);
}

/** The keys of a caller's object may come from data, and what is remembered must have an end. */
const MOST_WARNINGS = 1000;
const warned = new Set<string>();

/** `subject` is what gets one warning. The message is worded only if it is to be shown. */
function report(subject: string, message: () => string): void {
  if (settings.strict) throw new ArgumentError(message());
  if (warned.has(subject) || warned.size >= MOST_WARNINGS) return;
  warned.add(subject);
  process.emitWarning(message(), { code: "HOUSEHOLDER_UNKNOWN_OPTION" });
}

function reportSurplus(operation: string, index: number, value: unknown, count: number): void {
  const limit = count === 0 ? "none" : `at most ${count}`;
  report(
    `${operation} ${count} ${index}`,
    () => `${operation}: surplus argument ${index + 1} (${describe(value)}); it takes ${limit}`,
  );
}

function reportUnknown(operation: string, key: string, keys: OptionKeys): void {
  report(`${operation} ${keys} ${describe(key)}`, () => {
    const others = keys.length > 1 ? ` (it takes ${keys.join(", ")})` : "";
    const advice = `the nearest is "${nearest(key, keys)}"${others}`;
    return `${operation}: unknown option ${describe(key)}; ${advice}`;
  });
}

function reportCollection(operation: string, keys: OptionKeys): void {
  const wanted = `an options object (${keys.join(", ")})`;
  report(`${operation} ${keys}`, () => `${operation}: a list or matrix in place of ${wanted}`);
}

/** Checks the keys of an options object. Anything else is for the code that reads it to refuse. */
export function checkOptions(operation: string, options: unknown, keys: OptionKeys): void {
  if (typeof options !== "object" || options === null) return;
  // Their keys are indices, of which there may be a billion.
  if (Array.isArray(options) || ArrayBuffer.isView(options)) {
    return reportCollection(operation, keys);
  }
  for (const key in options) {
    if (keys.includes(key) || key in Object.prototype) continue;
    if (Symbol.iterator in options) return reportCollection(operation, keys);
    reportUnknown(operation, key, keys);
  }
}

/**
 * Checks a call of a function that takes `count` arguments. With `keys`, the last is its options,
 * which may stand as early as index `earliest` if optional arguments come before them. An
 * argument that is undefined counts as left out.
 */
export function checkCall(
  operation: string,
  args: ArrayLike<unknown>,
  count: number,
  keys?: OptionKeys,
  earliest = count - 1,
): void {
  for (let index = count; index < args.length; index++) {
    if (args[index] === undefined) continue;
    reportSurplus(operation, index, args[index], count);
    break;
  }
  if (keys === undefined) return;
  let last = Math.min(count, args.length) - 1;
  while (last >= earliest && args[last] === undefined) last--;
  if (last >= earliest) checkOptions(operation, args[last], keys);
}

/**
 * `checkCall` for the hottest functions, which name one parameter more than they take: V8 sees that
 * it is undefined in time to drop the test, which it does not of a count.
 */
export function checkSurplus(operation: string, count: number, surplus: unknown): void {
  checkCall(operation, [...new Array<undefined>(count), surplus], count);
}
