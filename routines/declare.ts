/**
 * The vocabulary in which a BLAS or LAPACK family is declared. From these declarations
 * scripts/generate writes the checked C++, the public functions and the steps that algorithms use.
 */

/** An integer formula over other arguments, valid in both C++ and JavaScript. */
export type Formula = string;

/** The letter that starts a routine's name. */
export type Precision = "s" | "d" | "c" | "z";

/** "scalar" is the routine's own type, "real" that type's real part. */
export type Element = "scalar" | "real" | "integer";

/** Whether a routine reads an array, writes it, or both. */
export type Access = "in" | "out" | "inout";

interface Named {
  name: string;
  /** Present only in the real or only in the complex routines. */
  only?: "real" | "complex";
}

interface Stored extends Named {
  access: Access;
  element: Element;
}

/** One argument of the Fortran routine, with its leading dimension, increment or length. */
export type Argument =
  | (Named & { kind: "letter"; real: string; complex: string })
  | (Named & { kind: "integer"; least: Formula; most?: Formula })
  | (Named & { kind: "scalar"; element: Element })
  | (Stored & { kind: "matrix"; rows: Formula; cols: Formula })
  | (Stored & { kind: "vector"; length: Formula })
  | (Stored & { kind: "array"; length: Formula; checkedCopy?: string })
  | (Named & { kind: "output"; element: Element })
  | (Named & { kind: "workspace"; element: Element; length: Formula; queried: boolean });

/** One routine in up to four precisions. */
export interface Family {
  /** Without the precision letter. */
  name: string;
  /** The name of the complex routines, where it differs: "ungqr" for "orgqr". */
  complexName?: string;
  doc: string;
  /** All four by default. */
  precisions?: Precision[];
  /** LAPACK families go through LAPACKE unless this says that it has no wrapper. */
  fortranOnly?: boolean;
  /** In Fortran's order, without `info`. */
  args: Argument[];
}

type Extras<Kind> = Partial<Extract<Argument, { kind: Kind }>>;

/** An option letter. */
export function letter(name: string, real: string, complex = real): Argument {
  return { kind: "letter", name, real, complex };
}

/** An integer within bounds. */
export function integer(name: string, least: Formula, most?: Formula): Argument {
  return { kind: "integer", name, least, most };
}

/** A dimension. */
export function size(name: string): Argument {
  return integer(name, "0");
}

/** A floating-point input. */
export function scalar(name: string, element: Element = "scalar"): Argument {
  return { kind: "scalar", name, element };
}

/** A column-major matrix, followed by its leading dimension `ld<name>`. */
export function matrix(name: string, rows: Formula, cols: Formula, access: Access): Argument {
  return { kind: "matrix", name, rows, cols, access, element: "scalar" };
}

/** A vector, followed by its increment `inc<name>`. */
export function vector(name: string, length: Formula, access: Access): Argument {
  return { kind: "vector", name, length, access, element: "scalar" };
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

/** Row interchanges that LAPACK follows without checking them. */
export function pivots(name: string, length: Formula): Argument {
  const checkedCopy = `checkedPivots(${name}, ${length}, ${length})`;
  return array(name, length, "in", { element: "integer", checkedCopy });
}

/** A scalar result, returned beside `info`. */
export function output(name: string, element: Element): Argument {
  return { kind: "output", name, element };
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
