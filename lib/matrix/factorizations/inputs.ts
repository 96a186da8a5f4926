/** The checks that solvers and factorizations make of their operands. */
import { checkFloat, checkLapackSize, checkSameType, checkSquare } from "../../core/checks.js";
import { ShapeError } from "../../core/errors.js";
import type { Handle } from "../../core/handle.js";
import { flagOption, optionsOf } from "../../core/options.js";
import { expected, shapeText } from "../../core/wording.js";
import { captured } from "../../ops/copy.js";
import { handleOf, inputOf } from "../define.js";

/** `inputOf` for a floating matrix. */
export function floatInput(operation: string, value: unknown): Handle {
  const a = handleOf(operation, value);
  checkFloat(operation, a);
  checkLapackSize(operation, a);
  return captured(a);
}

/** `inputOf` for a square floating matrix. `instead` names what serves other shapes. */
export function squareInput(operation: string, value: unknown, instead?: string): Handle {
  const a = floatInput(operation, value);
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
