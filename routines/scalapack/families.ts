/**
 * The routines of ScaLAPACK and PBLAS that householder/cluster calls. A `matrix` is block-cyclic:
 * its sizes are those of the whole, and the routine gets its origin and descriptor after it. An
 * `array` or workspace is each process's own. Formulas are C++, and may use the block size `nb`.
 */
import { diag, m, n, nrhs, reals, rightHandSides, side, square, trans, uplo } from "../common.js";
import { multiplied, multiplyByQ } from "../common.js";
import { array, type Family, fixed, type Formula, integer, letter } from "../declare.js";
import { matrix, queried, scalar, size, workspace } from "../declare.js";

/** This process's share of so many rows or columns, and one block more. */
const down = (rows: Formula): Formula => `(localRows(${rows}, nb) + nb)`;
const across = (cols: Formula): Formula => `(localCols(${cols}, nb) + nb)`;

/** Room to apply blocks of reflectors to an m×n matrix. */
const reflecting = (rows: Formula, cols: Formula): Formula =>
  `(${down(rows)} + ${across(cols)} + 2 * nb) * nb`;

const rowPivots = (rows: Formula, access: "in" | "out") =>
  array("ipiv", down(rows), access, { element: "integer" });

const [alpha, beta, k] = [scalar("alpha"), scalar("beta"), size("k")];

/** op(X) is rows×cols. */
const operand = (name: string, op: string, rows: Formula, cols: Formula) =>
  matrix(name, `${op} == 'N' ? ${rows} : ${cols}`, `${op} == 'N' ? ${cols} : ${rows}`, "in");

const tau = array("tau", "localCols(std::min(m, n), nb)", "out");

/** p?gesvd calls p?gemr2d, which takes a larger size for a corrupt one and ends the process. */
const redistributed = (name: string) => integer(name, "0", "99'999'999");

const pblas: Family[] = [
  {
    name: "geadd",
    doc: "C ← α op(A) + β C.",
    args: [trans, m, n, alpha, operand("a", "trans", "m", "n"), beta, multiplied],
  },
  {
    name: "gemm",
    doc: "C ← α op(A) op(B) + β C.",
    args: [
      ...[letter("transa", "NTC"), letter("transb", "NTC"), m, n, k, alpha],
      ...[operand("a", "transa", "m", "k"), operand("b", "transb", "k", "n"), beta, multiplied],
    ],
  },
  {
    name: "trsv",
    doc: "x ← op(A)⁻¹ x, for a triangular A.",
    args: [
      ...[uplo, trans, diag, n, square("a", "in")],
      ...[matrix("x", "n", "1", "inout"), fixed("incx", "integer", "1")],
    ],
  },
  {
    name: "trsm",
    doc: "B ← α op(A)⁻¹ B or α B op(A)⁻¹, for a triangular A.",
    args: [
      ...[side, uplo, trans, diag, m, n, alpha],
      matrix("a", "side == 'L' ? m : n", "side == 'L' ? m : n", "in"),
      matrix("b", "m", "n", "inout"),
    ],
  },
];

const factorizations: Family[] = [
  {
    name: "getrf",
    doc: "Factors P A = L U in place.",
    args: [m, n, matrix("a", "m", "n", "inout"), rowPivots("m", "out")],
  },
  {
    name: "getrs",
    doc: "Overwrites B with the solution of op(A) X = B, given the factors from getrf.",
    args: [trans, n, nrhs, square("a", "in"), rowPivots("n", "in"), rightHandSides],
  },
  {
    name: "lapiv",
    doc: "Swaps each row of A with the one that `ipiv` gives it, forwards or backwards.",
    withoutInfo: true,
    args: [
      ...[letter("direc", "FB"), fixed("rowcol", "letter", "'R'")],
      ...[fixed("pivroc", "letter", "'C'"), m, n, matrix("a", "m", "n", "inout")],
      ...[rowPivots("m", "in"), fixed("ip", "integer", "1"), fixed("jp", "integer", "1")],
      fixed("descip", "pointer", "pivotDescriptor(m, nb).data()"),
      workspace("iwork", "1", { element: "integer" }),
    ],
  },
  {
    name: "potrf",
    doc: "Factors A = L Lᴴ or Uᴴ U in place. A positive info is the first pivot that is not positive.",
    args: [uplo, n, square("a", "inout")],
  },
  {
    name: "geqrf",
    doc: "Factors A = Q R in place.",
    args: [m, n, matrix("a", "m", "n", "inout"), tau, queried("work", reflecting("m", "n"))],
  },
  {
    name: "geqpf",
    doc: "Factors A P = Q R in place. `ipiv` gives the origin, from 1, of this process's columns.",
    args: [
      ...[m, n, matrix("a", "m", "n", "inout")],
      ...[array("ipiv", across("n"), "out", { element: "integer" }), tau],
      queried("work", `${down("m")} + 4 * ${across("n")}`),
      queried("rwork", `2 * ${across("n")}`, { element: "real", only: "complex" }),
    ],
  },
  {
    name: "ormqr",
    complexName: "unmqr",
    doc: "Multiplies C by the Q of geqrf or geqpf, or by its adjoint, from the left.",
    args: [
      ...[fixed("side", "letter", "'L'"), ...multiplyByQ.slice(1), integer("k", "0", "m")],
      ...[matrix("a", "m", "k", "restored"), array("tau", "localCols(k, nb)", "in"), multiplied],
      queried("work", reflecting("m", "n")),
    ],
  },
];

// These drivers ask for less than their stages need, and do not notice when a stage then declines.
const DIVIDING = `9 * Int{n} + 2 * ${down("n")} * ${across("n")}`;
const LONGER = "Int{std::max(m, n)}";

const spectral: Family[] = [
  {
    name: "syevd",
    complexName: "heevd",
    doc: "Finds all eigenvalues and vectors by divide and conquer. Only process 0 is sure to get w.",
    args: [
      ...[fixed("jobz", "letter", "'V'"), uplo, n, square("a", "inout")],
      ...[reals("w", "n", "out"), square("z", "out")],
      queried("work", `${reflecting("n", "n")} + (isComplex ? n : ${DIVIDING})`),
      queried("rwork", `${DIVIDING} + ${down("n")} * ${across("n")}`, {
        element: "real",
        only: "complex",
      }),
      queried("iwork", "7 * Int{n} + 8 * Int{processes().cols} + 2", { element: "integer" }),
    ],
  },
  {
    name: "gesvd",
    doc: "Finds the singular values, and the thin U and Vᴴ, by QR iteration.",
    args: [
      ...[letter("jobu", "VN"), letter("jobvt", "VN"), redistributed("m"), redistributed("n")],
      ...[matrix("a", "m", "n", "inout"), reals("s", "std::min(m, n)", "out")],
      matrix("u", "jobu == 'V' ? m : 0", "jobu == 'V' ? std::min(m, n) : 0", "out"),
      matrix("vt", "jobvt == 'V' ? std::min(m, n) : 0", "jobvt == 'V' ? n : 0", "out"),
      queried(
        "work",
        `10 * ${LONGER} + ${reflecting("m", "n")} + std::min(m, n) * ` +
          "ceilDiv(Int{jobu == 'V' ? m : 0} + (jobvt == 'V' ? n : 0) + " +
          "2 * Int{processes().size}, processes().size)",
      ),
      workspace("rwork", `4 * ${LONGER} + 8`, { element: "real", only: "complex" }),
    ],
  },
];

/** Every family. */
export const families: Family[] = [
  ...pblas.map((family) => ({ ...family, withoutInfo: true })),
  ...factorizations,
  ...spectral,
];
