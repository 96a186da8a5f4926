import { DMatrix, type Float, MatrixBatch, type MatrixView } from "householder";
import { random } from "../harness/inputs.js";
import { contender, type Probe, type Row } from "../harness/row.js";

type Batch = MatrixBatch<Float>;

/** How one operation is run on each side. */
interface Work {
  /** Gives what is compared: vectors are unique only up to sign, so are not. */
  ours(a: Batch, b: Batch): Batch | MatrixView<Float>;
  /** Over the stacks A and B. */
  python: string;
  /** The same part of Python's result `r`. */
  answer?: string;
  /** Makes A from a random batch. */
  input?(a: Batch): Batch;
  /** The columns of B; by default it is square. */
  columns?: number;
  dtype?: Float;
}

/** 100,000 members, or for orders above 8 as many as take the same memory as those. */
function countFor(n: number): number {
  return Math.min(100_000, Math.round(6_400_000 / (n * n)));
}

/** The members of a column-major batch as the columns of a matrix. */
function asMatrix({ data, nrows, ncols, count, dtype }: Batch): DMatrix<Float> {
  return DMatrix.wrap(data, nrows * ncols, count, { dtype });
}

/** In NumPy's layout, and as a matrix whose rows are the members. */
function inRows(batch: Batch): [Batch, MatrixView<Float>] {
  const { count, nrows, ncols, dtype } = batch;
  const transposes = batch.transpose();
  const wrapped = MatrixBatch.wrap(transposes.data, count, nrows, ncols, { dtype, order: "row" });
  return [wrapped, asMatrix(transposes).t()];
}

function randomBatch(nrows: number, ncols: number, seed: number, dtype: Float = "float64"): Batch {
  const count = countFor(nrows);
  const { data } = random(nrows * ncols, count, seed, dtype);
  return MatrixBatch.wrap(data, count, nrows, ncols, { dtype });
}

function row(name: string, size: number, target: number, work: Work): Row {
  return {
    name: `batch-${name}`,
    sizes: [...new Set([size, 3, 4, 6, 16, 32])]
      .sort((x, y) => x - y)
      .filter((n) => size < 32 || n === size),
    size,
    target,
    prepare(n) {
      const given = randomBatch(n, n, 1, work.dtype);
      const [a, rowsOfA] = inRows(work.input?.(given) ?? given);
      const [b, rowsOfB] = inRows(randomBatch(n, work.columns ?? n, 2, work.dtype));
      const run = work.python
        .replaceAll("A", `a.reshape(-1, ${n}, ${n})`)
        .replaceAll("B", `b.reshape(-1, ${n}, ${b.ncols})`);
      const answer = `np.atleast_3d(${work.answer ?? "r"}).transpose(0, 2, 1).ravel()`;
      return {
        ours: contender(
          () => work.ours(a, b),
          (result) => (result instanceof MatrixBatch ? asMatrix(result) : result),
        ),
        inputs: { a: rowsOfA, ...(work.python.includes("B") && { b: rowsOfB }) },
        python: { numpy: { run, answer } },
        tolerance: work.dtype === "float32" ? 1e-4 : 1e-7,
      };
    },
  };
}

const symmetric = (a: Batch): Batch => a.add(a.transpose());
const definite = (a: Batch): Batch =>
  a.matmul(a.transpose()).add(DMatrix.identity(a.nrows, { dtype: a.dtype }));

const symeig: Work = {
  input: symmetric,
  ours: (a) => a.symeig().eigvals,
  python: "np.linalg.eigh(A)",
  answer: "r[0]",
};
const svd: Work = { ours: (a) => a.svd().s, python: "np.linalg.svd(A)", answer: "r[1]" };
const inverse: Work = { ours: (a) => a.inverse(), python: "np.linalg.inv(A)" };
const solve: Work = { ours: (a, b) => a.solve(b), python: "np.linalg.solve(A, B)", columns: 1 };
const matmul: Work = { ours: (a, b) => a.matmul(b), python: "A @ B" };

/** Against NumPy's stacked calls. The size is the order of a member. */
export const rows: Row[] = [
  row("symeig", 3, 8, symeig),
  row("svd", 3, 8, svd),
  row("inverse", 4, 6, inverse),
  row("solve", 6, 4, solve),
  row("matmul", 4, 1.5, matmul),
  ...Object.entries({ symeig, svd, inverse, solve, matmul }).map(([name, work]) =>
    row(`${name}-32`, 32, 1.5, work),
  ),
  row("determinant", 3, 1, { ours: (a) => a.determinant(), python: "np.linalg.det(A)" }),
  row("cholesky", 6, 1, {
    input: definite,
    ours: (a) => a.cholesky().l,
    python: "np.linalg.cholesky(A)",
  }),
  row("qr", 4, 1, { ours: (a) => a.qr().r, python: "np.linalg.qr(A)", answer: "r[1]" }),
  row("add", 3, 1, { ours: (a, b) => a.add(b), python: "A + B" }),
  row("matmul-float32", 4, 1, { ...matmul, dtype: "float32" }),
  row("matmul-complex128", 4, 1, { ...matmul, dtype: "complex128" }),
  row("solve-complex128", 6, 1, { ...solve, dtype: "complex128" }),
  row("svd-complex128", 3, 1, { ...svd, dtype: "complex128" }),
];

/** What a call takes beyond its results. */
export const probes: Probe[] = [
  {
    name: "batch-memory",
    run() {
      const count = 1_000_000;
      const data = random(9, count, 1).data;
      const a = MatrixBatch.wrap(data, count, 3, 3, { order: "row" });
      MatrixBatch.wrap(data.subarray(0, 90_000), 10_000, 3, 3).svd();
      const before = process.memoryUsage.rss();
      const results = Object.values(a.svd()) as Batch[];
      const peak = process.resourceUsage().maxRSS * 1024 - before;
      const bytes = results.reduce((sum, { data }) => sum + data.byteLength, 0);
      const megabytes = (size: number): string => `${(size / 1e6).toFixed(1)} MB`;
      return [
        `svd of ${count} 3×3 members: peak ${megabytes(peak)} for ${megabytes(bytes)} of results`,
      ];
    },
  },
];
