/** Reads the options of the eigenvalue and singular value methods. */
import { checkSameShape, checkSameType } from "../core/checks.js";
import type { Complex } from "../core/complex.js";
import { ArgumentError, IndexError } from "../core/errors.js";
import type { Handle } from "../core/handle.js";
import { argumentError, type Options, optionsOf } from "../core/options.js";
import { describe, expected } from "../core/wording.js";
import { type Chooser, REGIONS } from "../linalg/spectral/ordering.js";
import type { Subset } from "../linalg/spectral/subsets.js";
import { inputOf } from "./handles.js";

/**
 * Which eigenvalues are to come first: those that a function accepts, those in the open left or
 * right half plane, or those strictly inside or outside the unit circle.
 */
export type EigenvalueSort =
  "left" | "right" | "inside" | "outside" | ((eigenvalue: Complex) => boolean);

/** The `sort` option. */
export function chooserOf(operation: string, options: unknown): Chooser | undefined {
  const { sort } = optionsOf(operation, options);
  if (sort === undefined || typeof sort === "function") return sort as Chooser | undefined;
  if (typeof sort === "string" && Object.hasOwn(REGIONS, sort)) {
    return REGIONS[sort as keyof typeof REGIONS];
  }
  const names = Object.keys(REGIONS).map(describe).join(", ");
  throw argumentError(operation, "sort", `a function or one of ${names}`, sort);
}

/** The B of a generalised problem. */
export function pairedInput(operation: string, a: Handle, given: unknown): Handle {
  const b = inputOf(operation, given, "b");
  checkSameType(operation, a, b);
  checkSameShape(operation, a, b);
  return b;
}

/** The `b` option. */
export function secondMatrix(operation: string, a: Handle, options: unknown): Handle | undefined {
  const { b } = optionsOf(operation, options);
  return b === undefined ? undefined : pairedInput(operation, a, b);
}

/** The error for options that cannot go together. */
export function conflict(operation: string, first: string, second: string): ArgumentError {
  return new ArgumentError(`${operation}: the options ${first} and ${second} conflict; give one`);
}

/** How many values are wanted, of `most`. */
export function countOption(operation: string, name: string, value: unknown, most: number): number {
  if (Number.isInteger(value) && (value as number) >= 0 && (value as number) <= most) {
    return (value as number) + 0;
  }
  throw argumentError(operation, name, `an integer from 0 to ${most}`, value);
}

/** The `tol` of an iteration, which needs one of the options that `needs` names. */
export function iterationTolerance(
  operation: string,
  { tol }: Options,
  isAllowed: boolean,
  needs: string,
): number {
  if (tol === undefined) return 0;
  if (!isAllowed) throw new ArgumentError(`${operation}: the option tol needs ${needs}`);
  if (typeof tol === "number" && tol >= 0 && tol < 1) return tol;
  throw argumentError(operation, "tol", "a number in [0, 1)", tol);
}

function rangeOption(operation: string, name: string, value: unknown): [number, number] {
  const [low, high] = (Array.isArray(value) && value.length === 2 ? value : []) as unknown[];
  const areNumbers = typeof low === "number" && typeof high === "number";
  if (areNumbers && low <= high) return [low, high];
  const got = areNumbers ? `[${low}, ${high}]` : describe(value);
  throw new ArgumentError(expected(operation, `${name} to be [lo, hi] with lo ≤ hi`, got));
}

const SUBSETS = ["largest", "smallest", "indices", "values"] as const;

/** The part of the spectrum of order n that the options ask for; undefined for all of it. */
export function subsetOf(operation: string, n: number, given: unknown): Subset | undefined {
  if (given === undefined) return undefined;
  const options = optionsOf(operation, given);
  const [name, other] = SUBSETS.filter((key) => options[key] !== undefined) as (
    (typeof SUBSETS)[number] | undefined
  )[];
  if (name && other) throw conflict(operation, name, other);
  const isEnd = name === "largest" || name === "smallest";
  const tol = iterationTolerance(operation, options, isEnd, "largest or smallest");
  if (name === undefined) return undefined;
  if (isEnd) {
    const count = countOption(operation, name, options[name], n);
    return { kind: "places", first: name === "largest" ? n - count : 0, count, tol };
  }
  const [low, high] = rangeOption(operation, name, options[name]);
  if (name === "values") return { kind: "interval", low, high };
  if (!Number.isInteger(low) || !Number.isInteger(high) || low < 0 || high >= n) {
    const wanted = `indices to be integers in [0, ${n})`;
    throw new IndexError(expected(operation, wanted, `[${low}, ${high}]`));
  }
  return { kind: "places", first: low + 0, count: high - low + 1, tol };
}
