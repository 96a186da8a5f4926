/** Band matrices, against SciPy without its scan for NaN, which ours keeps. */
import { BandMatrix, DMatrix, type SolveOptions } from "householder";
import { random } from "../harness/inputs.js";
import { type Case, contender, type Row } from "../harness/row.js";

const UNCHECKED = { checkCondition: false };

/**
 * A random symmetric band, with `shift` added to its diagonal, and SciPy's storage of it: `ab` has
 * the whole, and `half` the lower half.
 */
function problem(n: number, width: number, shift: number) {
  const half = random(width + 1, n, 1);
  for (let j = 0; j < n; j++) half.set(0, j, half.get(0, j) + shift);
  const at = (i: number, j: number): number =>
    i < 0 || i >= n ? 0 : half.get(Math.abs(i - j), Math.min(i, j));
  const offsets = Array.from({ length: 2 * width + 1 }, (_, d) => d - width);
  const diagonals = offsets.map((k) =>
    Float64Array.from({ length: n - Math.abs(k) }, (_, j) => half.get(Math.abs(k), j)),
  );
  const ab = DMatrix.fromFn(2 * width + 1, n, (d, j) => at(j + d - width, j));
  const b = random(n, 1, 2);
  return { band: BandMatrix.fromDiagonals(diagonals, offsets), b, inputs: { ab, half, b } };
}

function solve(n: number, width: number, shift: number, options: SolveOptions, run: string): Case {
  const { band, b, inputs } = problem(n, width, shift);
  const ours = contender(() => band.solve(b, options));
  return { ours, inputs, python: { scipy: { run } }, tolerance: 1e-6 };
}

const general = (n: number, width: number, shift: number): Case =>
  solve(
    n,
    width,
    shift,
    UNCHECKED,
    `sl.solve_banded((${width}, ${width}), ab, b, check_finite=False)`,
  );

function definite(n: number, width: number): Case {
  const options = { ...UNCHECKED, assume: "positive-definite" } as const;
  return solve(
    n,
    width,
    2 * width + 2,
    options,
    "sl.solveh_banded(half, b, lower=True, check_finite=False)",
  );
}

/** Its diagonal is not dominant, so the condition has to be estimated. */
function checked(n: number): Case {
  const run =
    "(f := sl.lapack.dgttrf(ab[2, :-1], ab[1], ab[0, 1:])[:5]) and " +
    "sl.lapack.dgtcon(*f, 3.0) and sl.lapack.dgttrs(*f, b)[0]";
  return solve(n, 1, 0, {}, run);
}

function eigenvalues(n: number, width: number): Case {
  const { band, inputs } = problem(n, width, 0);
  const run = "sl.eigvals_banded(half, lower=True, check_finite=False)";
  return { ours: contender(() => band.symeigvals()), inputs, python: { scipy: { run } } };
}

function product(n: number): Case {
  const { band, b, inputs } = problem(n, 2, 0);
  const dia = `scipy.sparse.dia_array((ab, range(2, -3, -1)), shape=(${n}, ${n})) @ b[:, 0]`;
  const gbmv = `sl.blas.dgbmv(${n}, ${n}, 2, 2, 1.0, ab, b[:, 0])`;
  const python = { sparse: { run: dia }, blas: { run: gbmv } };
  return { ours: contender(() => band.matmul(b)), inputs, python };
}

const byOrder = { sizes: [1000, 30_000, 1_000_000], size: 1_000_000, target: 1 };
/** Their size is the number of diagonals on each side of the main one. */
const byWidth = { sizes: [2, 5, 20, 100], size: 5, target: 1 };
const orderFor = (width: number): number => Math.round(400_000 / width);

/** A tridiagonal matrix needs row swaps without a shift, and none with one. */
export const rows: Row[] = [
  { name: "tridiagonal", ...byOrder, prepare: (n) => general(n, 1, 4) },
  { name: "tridiagonal-pivoting", ...byOrder, prepare: (n) => general(n, 1, 0) },
  { name: "tridiagonal-checked", ...byOrder, prepare: checked },
  { name: "tridiagonal-definite", ...byOrder, prepare: (n) => definite(n, 1) },
  { name: "band-solve", ...byWidth, prepare: (width) => general(orderFor(width), width, 0) },
  { name: "band-cholesky", ...byWidth, prepare: (width) => definite(orderFor(width), width) },
  { name: "band-matmul", ...byOrder, prepare: product },
  { name: "band-symeigvals", ...byWidth, sizes: [1, 5, 20], prepare: (w) => eigenvalues(2000, w) },
];
