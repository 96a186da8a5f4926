/** The argument checks of collective calls. */
import { checkCall, type OptionKeys } from "../core/calls.js";
import { checkSize } from "../core/checks.js";
import { typeNamed } from "../core/dtype.js";
import { ArgumentError, DTypeError, ShapeError } from "../core/errors.js";
import { type Options, optionsOf } from "../core/options.js";
import { expected, shapeText } from "../core/wording.js";
import type { Allocator } from "../native/memory.js";
import { agreeOn } from "./collective.js";
import { type Grid, nameOfGrid } from "./grid.js";
import { Part } from "./part.js";

/** Options of the calls on one machine that change the result, and so may not be ignored. */
const ONE_MACHINE_ONLY = [
  ...["alpha", "b", "beta", "broadcast", "indices", "largest", "mode", "out", "refine", "ridge"],
  ...["smallest", "values", "weights"],
];

/** Checks a call that takes `count` arguments and then the options `keys`, which it returns. */
export function optionsAfter(
  operation: string,
  args: IArguments,
  count: number,
  keys?: OptionKeys,
): Options {
  const given: unknown = args[count];
  const isRefused = ([key, value]: [string, unknown]): boolean =>
    ONE_MACHINE_ONLY.includes(key) && value !== undefined && value !== false && value !== "thin";
  const isPlain = typeof given === "object" && given !== null && !(Symbol.iterator in given);
  const refused = isPlain ? Object.entries(given).find(isRefused) : undefined;
  if (refused) {
    throw new ArgumentError(`${operation}: a DistributedMatrix lacks the option ${refused[0]}`);
  }
  checkCall(operation, args, keys ? count + 1 : count, keys);
  return optionsOf(operation, keys && given);
}

/** This process's part of a new matrix, once all are known to ask for the same. */
export function agreedPart(
  operation: string,
  grid: Grid,
  nrows: unknown,
  ncols: unknown,
  dtype: unknown,
  allocate: Allocator,
): Part {
  const name = nameOfGrid(operation, grid);
  const shape = {
    nrows: checkSize(operation, "nrows", nrows),
    ncols: checkSize(operation, "ncols", ncols),
  };
  const type = typeNamed(operation, dtype);
  if (!type.isFloat) throw new DTypeError(expected(operation, "a floating dtype", type.name));
  agreeOn(name, shapeText(shape), type.name);
  return Part.of(type, { ...shape, blockSize: grid.blockSize }, allocate);
}

/** Throws a ShapeError unless `holds`. */
export function checkShapes(
  operation: string,
  holds: boolean,
  wanted: string,
  ...operands: Part[]
) {
  if (holds) return;
  throw new ShapeError(expected(operation, wanted, operands.map(shapeText).join(" and ")));
}

/** Throws unless A is square. */
export function checkSquare(operation: string, a: Part): void {
  checkShapes(operation, a.nrows === a.ncols, "a square matrix", a);
}

/** Throws unless B has a row for each of A's. */
export function checkRightSide(operation: string, a: Part, b: Part): void {
  checkShapes(operation, a.nrows === b.nrows, "a and b with equal numbers of rows", a, b);
}
