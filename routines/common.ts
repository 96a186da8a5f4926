/** Arguments and formulas that many families share. */
import {
  type Access,
  type Argument,
  array,
  type Family,
  type FinitePart,
  type Formula,
  integer,
  letter,
  matrix,
  type Precision,
  provided,
  scalar,
  size,
  workspace,
} from "./declare.js";

export const REAL: Precision[] = ["s", "d"];
export const COMPLEX: Precision[] = ["c", "z"];

export const m = size("m");
export const n = size("n");
export const nrhs = size("nrhs");
export const uplo = letter("uplo", "UL");
export const diag = letter("diag", "NU");
export const side = letter("side", "LR");
export const trans = letter("trans", "NTC");

/** The norm of A that a condition estimate is given. */
export const anorm = provided(
  scalar("anorm", "real", { finite: true }),
  "anorm >= 0",
  "be at least 0",
);

/** The right-hand sides of a system of order n, which become its solutions. */
export const rightHandSides = matrix("b", "n", "nrhs", "inout");

export const FINITE: { finite: FinitePart } = { finite: {} };
export const FINITE_TRIANGLE: { finite: FinitePart } = { finite: { part: "uplo" } };

/** The order of a matrix that multiplies the m×n matrix C from `side`. */
export const ORDER = "(side == 'L' ? m : n)";
/** The other dimension of C. */
export const BREADTH = "(side == 'L' ? n : m)";
/** Room for a full block of reflectors, which the queries of ormtr, ormbr and ormhr leave out. */
export const BLOCK_WORK = `32 * ${BREADTH} + 4160`;

/** Whether Q or its adjoint is applied. */
export const transQ = letter("trans", "NT", "NC");
/** How every routine that multiplies by Q starts. */
export const multiplyByQ = [side, transQ, m, n];
/** The matrix that Q multiplies. */
export const multiplied = matrix("c", "m", "n", "inout");

/** An n×n matrix. */
export function square(name: string, access: Access, extras = {}): Argument {
  return matrix(name, "n", "n", access, extras);
}

/** An array of real numbers, even in a complex routine. */
export function reals(name: string, length: Formula, access: Access, extras = {}): Argument {
  return array(name, length, access, { element: "real", ...extras });
}

/** Indices that the routine writes. */
export function indices(name: string, length: Formula, access: Access = "out"): Argument {
  return array(name, length, access, { element: "integer" });
}

/** The number of reflectors in a block, out of `count`. Any will do where there are none. */
export function blockSize(name: string, count: Formula): Argument {
  return integer(name, "1", `${count} > 0 ? ${count} : max(1, ${name})`);
}

/** The real workspace of a complex routine. */
export function rwork(length: Formula): Argument {
  return workspace("rwork", length, { element: "real", only: "complex" });
}

/** The workspace of a condition estimate. */
export const estimateWork = [
  workspace("work", "4 * n"),
  workspace("iwork", "n", { element: "integer", only: "real" }),
  rwork("2 * n"),
];

/** The rows ilo…ihi, out of `order`, that balancing leaves to be reduced. */
export function activeRows(order: Formula): Argument[] {
  return [integer("ilo", "1", `max(1, ${order})`), integer("ihi", `min(ilo, ${order})`, order)];
}

/**
 * A family that is Hermitian in the complex precisions, and its complex symmetric twin, whose step
 * ends in "Unconjugated". "{kind}" in the doc becomes the kind of matrix.
 */
export function withSymmetricTwin(family: Family): Family[] {
  const about = (kind: string): string => family.doc.replace("{kind}", kind);
  const step = `${family.name}Unconjugated`;
  return [
    { ...family, doc: about("real symmetric or Hermitian") },
    {
      ...family,
      doc: about("complex symmetric"),
      complexName: undefined,
      precisions: COMPLEX,
      step,
    },
  ];
}

/** The two families of a routine whose eigenvalues are wr and wi if real, and w if complex. */
export function realAndComplex(family: Family): Family[] {
  return [
    { ...family, precisions: REAL, step: `${family.name}Real` },
    { ...family, precisions: COMPLEX, step: `${family.name}Complex` },
  ];
}

/** The eigenvalues of a general matrix: see `realAndComplex`. */
export const eigenvalues = [
  array("wr", "n", "out", { only: "real" }),
  array("wi", "n", "out", { only: "real" }),
  array("w", "n", "out", { only: "complex" }),
];

/** Marks the eigenvalues that are to come first. */
export const selection = array("select", "n", "in", {
  element: "integer",
  checkedCopy: "logicals(select, n)",
});
