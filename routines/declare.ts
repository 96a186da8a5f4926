/**
 * The vocabulary in which a BLAS or LAPACK family is declared. From these declarations
 * scripts/generate writes the checked C++, the public functions, the steps that algorithms use and
 * the reference page.
 */
import type { Access, Argument, ArgumentOf, Element, Formula } from "./model.js";

export type * from "./model.js";

type Extras<Kind extends Argument["kind"]> = Partial<ArgumentOf<Kind>>;

/** An option letter. */
export function letter(name: string, real: string, complex = real): Argument {
  return { kind: "letter", name, real, complex };
}

/** An integer within bounds. */
export function integer(
  name: string,
  least: Formula,
  most?: Formula,
  extras: Extras<"integer"> = {},
): Argument {
  return { kind: "integer", name, least, most, ...extras };
}

/** A dimension. */
export function size(name: string): Argument {
  return integer(name, "0");
}

/** A floating-point input. */
export function scalar(
  name: string,
  element: Element = "scalar",
  extras: Extras<"scalar"> = {},
): Argument {
  return { kind: "scalar", name, element, ...extras };
}

/** A column-major matrix, followed by its leading dimension `ld<name>`. */
export function matrix(
  name: string,
  rows: Formula,
  cols: Formula,
  access: Access,
  extras: Extras<"matrix"> = {},
): Argument {
  return { kind: "matrix", name, rows, cols, access, element: "scalar", ...extras };
}

/** A vector, followed by its increment `inc<name>`. */
export function vector(
  name: string,
  length: Formula,
  access: Access,
  extras: Extras<"vector"> = {},
): Argument {
  return { kind: "vector", name, length, access, element: "scalar", ...extras };
}

/** A contiguous array. */
export function array(
  name: string,
  length: Formula,
  access: Access,
  extras: Extras<"array"> = {},
): Argument {
  return { kind: "array", name, length, access, element: "scalar", ...extras };
}

/** Interchanges of `rows` rows, which LAPACK follows without checking them. */
export function pivots(name: string, length: Formula, rows = length): Argument {
  const checkedCopy = `checkedPivots(${name}, ${length}, ${rows})`;
  return array(name, length, "in", { element: "integer", checkedCopy });
}

/** A scalar result, returned beside `info`. */
export function output(name: string, element: Element): Argument {
  return { kind: "output", name, element };
}

/** An argument that callers do not give: `value` is C++ of the type `type`. */
export function fixed(name: string, type: ArgumentOf<"fixed">["type"], value: string): Argument {
  return { kind: "fixed", name, type, value };
}

/** A work array of known length. */
export function workspace(
  name: string,
  length: Formula,
  extras: Extras<"workspace"> = {},
): Argument {
  return { kind: "workspace", name, length, element: "scalar", queried: false, ...extras };
}

/** A work array followed by its length, which LAPACK is asked for. It is at least `least`. */
export function queried(name: string, least: Formula, extras: Extras<"workspace"> = {}): Argument {
  return workspace(name, least, { queried: true, ...extras });
}

/** `arg`, refused unless `holds`. The error reads "<name> must <must>". */
export function provided(arg: Argument, holds: Formula, must: string): Argument {
  return { ...arg, rule: { holds, must } };
}
