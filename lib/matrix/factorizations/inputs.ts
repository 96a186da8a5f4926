/** The checks that solvers and factorizations make of their operands. */
import { keysOf } from "../../core/calls.js";
import { checkFloat, checkSameType, checkSquare } from "../../core/checks.js";
import { ShapeError } from "../../core/errors.js";
import type { Handle } from "../../core/handle.js";
import { flagOption, optionsOf } from "../../core/options.js";
import { expected, shapeText } from "../../core/wording.js";
import { handleOf, inputOf } from "../handles.js";
import type { InverseOptions } from "./square-types.js";

/** The keys of {@link InverseOptions}. */
export const INVERSE_OPTIONS = keysOf<InverseOptions>({ checkCondition: true });

/** `inputOf` for a floating matrix. */
export function floatInput(operation: string, value: unknown, name?: string): Handle {
  checkFloat(operation, handleOf(operation, value, name));
  return inputOf(operation, value);
}

/** `floatInput` for a square matrix. `instead` names what serves other shapes. */
export function squareInput(
  operation: string,
  value: unknown,
  instead?: string,
  name?: string,
): Handle {
  const a = floatInput(operation, value, name);
  checkSquare(operation, a, instead);
  return a;
}

/** `inputOf` for an operand with the dtype of `like`, and `length` rows or columns. */
export function conformingInput(
  operation: string,
  name: string,
  value: unknown,
  like: Handle,
  length = like.nrows,
  side: "rows" | "columns" = "rows",
): Handle {
  const operand = inputOf(operation, value, name);
  checkSameType(operation, like, operand);
  if ((side === "rows" ? operand.nrows : operand.ncols) === length) return operand;
  throw new ShapeError(
    expected(operation, `${name} to have ${length} ${side}`, shapeText(operand)),
  );
}

/** One boolean option. */
export function flagOf(
  operation: string,
  options: unknown,
  name: string,
  fallback = false,
): boolean {
  return flagOption(operation, name, optionsOf(operation, options)[name], fallback);
}
