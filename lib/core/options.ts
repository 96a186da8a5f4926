/** Reads the options object that comes last in a call. */
import { ArgumentError } from "./errors.js";
import { describe, expected } from "./wording.js";

/** What a caller passed for options, which may be anything. */
export type Options = Readonly<Record<string, unknown>>;

const NO_OPTIONS: Options = Object.freeze({});

/** The options as an object, empty if none were given. */
export function optionsOf(operation: string, options: unknown): Options {
  if (options === undefined) return NO_OPTIONS;
  if (typeof options === "object" && options !== null) return options as Options;
  throw new ArgumentError(expected(operation, "an options object", describe(options)));
}

/** The error for an option or argument that is not as `wanted` describes. */
export function argumentError(
  operation: string,
  name: string,
  wanted: string,
  value: unknown,
): ArgumentError {
  return new ArgumentError(expected(operation, `${name} to be ${wanted}`, describe(value)));
}

/** A boolean option. */
export function flagOption(
  operation: string,
  name: string,
  value: unknown,
  fallback: boolean,
): boolean {
  if (value === undefined) return fallback;
  if (typeof value === "boolean") return value;
  throw argumentError(operation, name, "true or false", value);
}

/** One of `choices`, the first of which is the default. */
export function choiceOption<const Choice extends string>(
  operation: string,
  name: string,
  value: unknown,
  choices: readonly Choice[],
): Choice {
  if (value === undefined) return choices[0];
  if (choices.includes(value as Choice)) return value as Choice;
  throw argumentError(operation, name, `one of ${choices.map(describe).join(", ")}`, value);
}

/** A tolerance: a number from 0, or undefined. */
export function toleranceOption(
  operation: string,
  name: string,
  value: unknown,
): number | undefined {
  if (value === undefined || (typeof value === "number" && value >= 0)) return value;
  throw argumentError(operation, name, "a non-negative number", value);
}
