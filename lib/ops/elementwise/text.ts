/** A formula as text, for people. */
import { Handle } from "../../core/handle.js";
import { Op } from "./operations.js";
import { Term, type Value } from "./term.js";

const NAMES = Object.keys(Op).map((name) => name.replace(/Real$/, ""));

/** A term that shares its parts can be exponentially long when it is written out. */
const MOST_OPERATIONS = 24;

/** The operations as nested calls, with "…" for those beyond the first two dozen. */
export function formulaText(root: Value): string {
  let remaining = MOST_OPERATIONS;
  function textOf(value: Value): string {
    if (typeof value === "function" || value instanceof Handle) return "matrix";
    if (typeof value !== "object") return String(value);
    if (!(value instanceof Term)) {
      return value.im === 0 ? String(value.re) : `complex(${value.re}, ${value.im})`;
    }
    if (remaining-- <= 0) return "…";
    const operands = [value.a, value.b, value.c].filter((operand) => operand !== undefined);
    const list = operands.map(textOf).join(", ");
    return value.operation === Op.copy ? list : `${NAMES[value.operation.code]}(${list})`;
  }
  return textOf(root);
}
