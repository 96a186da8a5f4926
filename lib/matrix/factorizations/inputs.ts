/** The checks that solvers and factorizations make of their operands. */
import { keysOf } from "../../core/calls.js";
import { checkFloat, checkSameType, checkSquare } from "../../core/checks.js";
import { ShapeError } from "../../core/errors.js";
import type { Handle } from "../../core/handle.js";
import { argumentError, flagOption, optionsOf } from "../../core/options.js";
import { expected, shapeText } from "../../core/wording.js";
import { isList, operandOf } from "../construct/values.js";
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

function listInput(operation: string, list: unknown, like: Handle, side: string): Handle {
  const column = operandOf(operation, list, like);
  return side === "rows" ? column : column.transposed();
}

/** `inputOf` for a matrix or array with the dtype of `like`, and `length` rows or columns. */
export function conformingInput(
  operation: string,
  name: string,
  value: unknown,
  like: Handle,
  length = like.nrows,
  side: "rows" | "columns" = "rows",
): Handle {
  const operand = isList(value)
    ? listInput(operation, value, like, side)
    : inputOf(operation, value, name);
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

/** The `ridge` of a caller's options; 0 by default. */
export function ridgeOf(operation: string, options: unknown): number {
  const { ridge = 0 } = optionsOf(operation, options);
  if (typeof ridge === "number" && ridge >= 0 && ridge < Infinity) return ridge;
  throw argumentError(operation, "ridge", "a finite, non-negative number", ridge);
}
