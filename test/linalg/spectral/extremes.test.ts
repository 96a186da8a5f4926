// Matrices whose elements differ so much in size that LAPACK's drivers, or their methods, go wrong.
import { backendInfo, complex, DMatrix, LimitError } from "householder";
import { cgees, zgees } from "householder/lapack";
import { describe, expect, it } from "vitest";
import {
  Dense,
  FLOATS,
  isComplexType,
  orthogonalityRatio,
  residualRatio,
} from "../../support/dense.js";
import {
  BOUND,
  checkEig,
  checkSchur,
  columnOf,
  fromRows,
  isSingle,
  problem,
  ulp,
  withSpectrum,
} from "./support.js";

const i = (im: number) => complex(0, im);

/** The block, as often as it fits down the diagonal. */
const repeated = (block, n: number) =>
  new Dense(n, n, (row, col) =>
    Math.floor(row / block.length) === Math.floor(col / block.length)
      ? block[row % block.length][col % block.length]
      : 0,
  );

describe.each([
  [
    "complex64",
    [
      [i(2e-8), i(3e-8), 1],
      [0, 0, complex(1, 3e-8)],
      [i(3), 0, i(1)],
    ],
  ],
  [
    "complex128",
    [
      [2, 1e-161],
      [complex(-1, 1e-161), i(-1e-161)],
    ],
  ],
] as const)("where the QR iteration underflows in %s", (dtype, block) => {
  it.each([block.length, 30, 90, 240])("Q is unitary at order %i", (n) => {
    const p = problem(repeated(block, n), dtype);
    checkSchur(p);
    checkEig(p);
  });

  const { library } = backendInfo();
  it.runIf(library === "OpenBLAS" && process.platform === "linux")("so is that of gees", () => {
    const n = block.length;
    const [a, q] = [repeated(block, n).toMatrix(dtype), DMatrix.zeros(n, n, { dtype })];
    const values = DMatrix.zeros(n, 1, { dtype });
    const gees = dtype === "complex64" ? cgees : zgees;
    gees("V", "N", null, n, a.data as never, n, values.data as never, q.data as never, n);
    expect(orthogonalityRatio(Dense.of(q), dtype) / 2).toBeLessThan(BOUND);
  });

  it.each([block.length, 90])("sqrtm squares to A at order %i", (n) => {
    const { a, matrix } = problem(repeated(block, n), dtype);
    const root = Dense.of(matrix.sqrtm());
    expect(residualRatio(a, root.times(root), dtype)).toBeLessThan(30);
  });
});

describe.each(FLOATS)("balancing in %s", (dtype) => {
  const tiny = isSingle(dtype) ? 1e-8 : 1e-16;
  const block = [
    [0, -tiny, 2],
    [-1, tiny, 0],
    [-tiny, 0, 2],
  ];

  it.each([3, 6, 30])("leaves small residuals at order %i", (n) => {
    const p = problem(repeated(block, n), dtype);
    checkEig(p);
    checkEig(p, {
      ...p.matrix.eig({ vectors: "right" }),
      leftEigvecs: p.matrix.eig({ vectors: "left" }).leftEigvecs,
    });
  });

  it("keeps the eigenvalues that only it can find, though some vectors need mending", () => {
    const wanted = [1, 2, 3, 4, 5, 6];
    const symmetric = withSpectrum("float64", 6, 6, wanted, true);
    const skew = isSingle(dtype) ? 2 ** 6 : 2 ** 12;
    const a = new Dense(9, 9, (row, col) => {
      if (row < 6 && col < 6) return symmetric.get(row, col).re * skew ** (row - col);
      return row >= 6 && col >= 6 ? block[row - 6][col - 6] * skew ** 5 : 0;
    });
    const p = problem(a, dtype);
    const error = ({ re, im }: Dense) =>
      Math.max(...wanted.map((x) => Math.min(...re.map((_, k) => Math.hypot(re[k] - x, im[k])))));
    expect(error(checkEig(p)) / 6 / 6 / ulp(dtype)).toBeLessThan(BOUND);
    expect(error(checkEig(p, p.matrix.eig({ balance: false })))).toBeGreaterThan(0.01);
  });

  it.runIf(!isComplexType(dtype))("keeps conjugate pairs exact in vectors that it mends", () => {
    const a = fromRows(block.map((row, k) => (k === 1 ? [1, tiny, 0] : row)));
    const { eigvals, rightEigvecs } = a.toMatrix(dtype).eig();
    const first = Dense.of(eigvals).im.findIndex((part) => part > 0);
    const [v, next] = [rightEigvecs.col(first).conj(), rightEigvecs.col(first + 1)].map(Dense.of);
    expect(v.minus(next).norm()).toBe(0);
    checkEig(problem(a, dtype));
  });
});

describe.each(FLOATS)("values alone in %s", (dtype) => {
  it.each(isSingle(dtype) ? [3, 24, 25] : [3, 24, 25, 40])(
    "of a graded matrix of order %i",
    (n) => {
      const ratio = isSingle(dtype) ? 2 : 4;
      const a = new Dense(n, n, (row, col) => (row === col ? 2 : 1) * ratio ** -(row + col));
      const matrix = a.toMatrix(dtype);
      for (const values of [
        columnOf(matrix.symeigvals()).reverse(),
        columnOf(matrix.singularValues()),
      ]) {
        const product = values.reduce((total, value, k) => total * value * ratio ** (2 * k), 1);
        // Each of the n factors may be off by n ulp of its own size.
        expect(Math.abs(product / (n + 1) - 1) / n ** 2 / ulp(dtype)).toBeLessThan(BOUND);
      }
    },
  );

  it("that overflow are refused, as are factors", () => {
    const a = DMatrix.fromFn(3, 3, () => (isSingle(dtype) ? 3e38 : 1.7e308), { dtype });
    const values = ["symeigvals", "eigvals", "singularValues"];
    for (const name of [...values, "symeig", "eig", "svd", "schur", "hessenberg", "bidiagonal"]) {
      expect(() => a[name](), name).toThrow(LimitError);
    }
    expect(a.rank()).toBe(1);
    const tiny = DMatrix.fromFn(3, 2, () => (isSingle(dtype) ? 1e-44 : 1e-320), { dtype });
    expect(() => tiny.pinv()).toThrow(LimitError);
  });
});
