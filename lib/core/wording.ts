/** The wording of error messages: the operation, what it expected and what it got. */
import { types } from "node:util";

const descriptions = new Map<unknown, string>();

/** Words the instances of a class that callers mistake for a matrix, with the way to get one. */
export function describeInstances(type: { prototype: unknown }, description: string): void {
  descriptions.set(type.prototype, description);
}

function describeObject(value: object): string {
  if (ArrayBuffer.isView(value)) return Object.prototype.toString.call(value).slice(8, -1);
  if (Array.isArray(value)) return "an array";
  if (types.isPromise(value)) return "a promise (await it)";
  return (!types.isProxy(value) && descriptions.get(Object.getPrototypeOf(value))) || "an object";
}

/** Describes any value briefly, without running its code. */
export function describe(value: unknown): string {
  switch (typeof value) {
    case "string":
      return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
    case "bigint":
      return `${value}n`;
    case "function":
      return "a function";
    case "object":
      return value === null ? "null" : describeObject(value);
    default:
      return String(value);
  }
}

/** A shape as "3×4". */
export function shapeText(matrix: { nrows: number; ncols: number }): string {
  return `${matrix.nrows}×${matrix.ncols}`;
}

/** The message for something that is not what an operation needs. */
export function expected(operation: string, wanted: string, got: string): string {
  return `${operation}: expected ${wanted}, got ${got}`;
}

/** The Levenshtein distance: how many letters must be added, dropped or changed. */
function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      row.push(Math.min(above[j] + (a[i] === b[j] ? 0 : 1), above[j + 1] + 1, row[j] + 1));
    }
    above = row;
  }
  return above[b.length];
}

/** The name that `word` most resembles; the first of equals. */
export function nearest(word: string, names: readonly string[]): string {
  const start = word.slice(0, 40).toLowerCase();
  const distances = names.map(
    (name) => editDistance(start, name.toLowerCase()) / Math.max(start.length, name.length),
  );
  return names[distances.indexOf(Math.min(...distances))];
}
