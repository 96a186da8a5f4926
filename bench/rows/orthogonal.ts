import { random } from "../harness/inputs.js";
import { type MathJs, type Ml, type NumpyTs, math, ml, nt, rivals } from "../harness/rivals.js";
import { type Case, contender, type Row, SQUARE_SIZES } from "../harness/row.js";

const TALL_SIZES = [1000, 10000, 100000];
const TALL_WIDTH = 50;

/** The operations in factoring an m×n matrix. Forming the thin Q takes as many again. */
const factorFlops = (m: number, n: number): number => 2 * m * n * n - (2 / 3) * n ** 3;

/** Libraries differ in the signs of their factors, so each side's product is compared. */
function qr(m: number, n: number): Case {
  const a = random(m, n, 1);
  const answer = "r[0] @ r[1]";
  const products = {
    ml: ([q, r]: Ml.Matrix[]) => q.mmul(r),
    mathjs: ({ Q, R }: MathJs.QRDecomposition) => math.multiply(Q, R),
    numpyTs: ({ q, r }: Record<string, NumpyTs.NDArray>) => nt.matmul(q, r),
  };
  return {
    ours: contender(
      () => {
        const { q, r } = a.qr();
        return [q, r];
      },
      ([q, r]) => q.matmul(r),
    ),
    inputs: { a },
    python: {
      numpy: { run: "np.linalg.qr(a)", answer },
      scipy: { run: "sl.qr(a, mode='economic')", answer },
    },
    rivals: rivals([a], {
      ml(x) {
        const factors = new ml.QrDecomposition(x);
        return [factors.orthogonalMatrix, factors.upperTriangularMatrix];
      },
      // mathjs always forms the full Q.
      mathjs: m === n ? (x) => math.qr(x) : undefined,
      numpyTs: (x) => nt.linalg.qr(x),
      answer: (result, library) => products[library](result),
    }),
    flops: 2 * factorFlops(m, n),
  };
}

function lstsq(m: number, n: number, refine = false): Case {
  const [a, b] = [random(m, n, 1), random(m, 1, 2)];
  const options = refine ? { refine } : undefined;
  return {
    ours: contender(() => a.lstsq(b, options).x),
    inputs: { a, b },
    python: {
      numpy: { run: "np.linalg.lstsq(a, b)[0]" },
      gels: { run: `sl.lapack.dgels(a, b, lwork=${65 * n + 4160})[1][:${n}]` },
    },
    rivals: refine
      ? {}
      : rivals([a, b], {
          ml: (x, y) => ml.solve(x, y),
          numpyTs: (x, y) => nt.linalg.lstsq(x, y).x,
        }),
    tolerance: 1e-9,
    flops: factorFlops(m, n),
  };
}

const square = { sizes: SQUARE_SIZES, size: 1000 };
const tall = { sizes: TALL_SIZES, size: 100000, largestForRivals: 1000 };

/** Orthogonal factorizations and least squares. A tall row's size is its number of rows. */
export const rows: Row[] = [
  { name: "qr", ...square, target: 1.2, prepare: (n) => qr(n, n) },
  { name: "qr-tall", ...tall, target: 3, prepare: (m) => qr(m, TALL_WIDTH) },
  { name: "lstsq", ...square, largestForRivals: 64, prepare: (n) => lstsq(2 * n, n) },
  { name: "lstsq-tall", ...tall, target: 3, prepare: (m) => lstsq(m, TALL_WIDTH) },
  { name: "lstsq-refined", ...tall, prepare: (m) => lstsq(m, TALL_WIDTH, true) },
  {
    name: "lq",
    ...square,
    prepare(n) {
      const a = random(n, n, 1);
      const answer = "(r[0] @ r[1]).T";
      return {
        ours: contender(
          () => {
            const { l, q } = a.lq();
            return [l, q];
          },
          ([l, q]) => l.matmul(q),
        ),
        inputs: { a },
        python: {
          numpy: { run: "np.linalg.qr(a.T)", answer },
          scipy: { run: "sl.qr(a.T, mode='economic')", answer },
        },
        flops: 2 * factorFlops(n, n),
      };
    },
  },
  {
    name: "qrPivoted",
    ...square,
    prepare(n) {
      const a = random(n, n, 1);
      return {
        ours: contender(
          () => a.qrPivoted(),
          ({ q, r, permutation }) => q.matmul(r).permuteCols(permutation.inverse()),
        ),
        inputs: { a },
        python: {
          scipy: {
            run: "sl.qr(a, mode='economic', pivoting=True)",
            answer: "(r[0] @ r[1])[:, np.argsort(r[2])]",
          },
        },
        flops: 2 * factorFlops(n, n),
      };
    },
  },
];
