/** Least squares with weights, a ridge or bounds and over streams, and changes to a Cholesky factor. */
import { DMatrix, StreamingQr } from "householder";
import { random } from "../harness/inputs.js";
import { type Case, contender, type Probe, type Row } from "../harness/row.js";

const WIDTH = 50;
const STREAMED_ROWS = 100_000;

/** The drivers of SciPy that form no normal equations. */
function drivers(a: string, b: string): Case["python"] {
  const by = (driver: string) => ({
    run: `sl.lstsq(${a}, ${b}, lapack_driver="${driver}", check_finite=False)[0]`,
  });
  return { gelsd: by("gelsd"), gelsy: by("gelsy") };
}

function weighted(m: number): Case {
  const [a, b, weights] = [random(m, WIDTH, 1), random(m, 1, 2), random(m, 1, 3).abs()];
  return {
    ours: contender(() => a.lstsq(b, { weights }).x),
    inputs: { a, b, weights },
    python: drivers("a * (root := np.sqrt(weights))", "b * root"),
    tolerance: 1e-9,
  };
}

function ridge(m: number): Case {
  const [a, b] = [random(m, WIDTH, 1), random(m, 1, 2)];
  return {
    ours: contender(() => a.lstsq(b, { ridge: 4 }).x),
    inputs: { a, b },
    python: drivers(`np.vstack([a, 2 * np.eye(${WIDTH})])`, `np.pad(b, ((0, ${WIDTH}), (0, 0)))`),
    tolerance: 1e-9,
  };
}

function nnls(m: number, n: number): Case {
  const [a, b] = [random(m, n, 1), random(m, 1, 2)];
  const python = { scipy: { run: "scipy.optimize.nnls(a, b[:, 0])[0]" } };
  return { ours: contender(() => a.nnls(b).x), inputs: { a, b }, python, tolerance: 1e-8 };
}

/** SciPy's nearest is tpqrt, which adds each piece of [A b] to one triangle in place. */
function streamed(height: number): Case {
  const both = random(height, WIDTH + 1, 1);
  const [a, b] = [both.selectCols([...Array(WIDTH).keys()]), both.col(WIDTH)];
  const count = Math.ceil(STREAMED_ROWS / height);
  const run =
    `(t := np.zeros((${WIDTH + 1}, ${WIDTH + 1}), order="F"), ` +
    `list(map(lambda _, t=t: sl.lapack.dtpqrt(0, 8, t, both, overwrite_a=True)[3], range(${count}))), ` +
    "sl.solve_triangular(t[:-1, :-1], t[:-1, -1]))[2]";
  function solve(): DMatrix {
    const stream = new StreamingQr(WIDTH);
    for (let i = 0; i < count; i++) stream.push(a, b);
    return stream.solve().x;
  }
  return { ours: contender(solve), inputs: { both }, python: { scipy: { run } }, tolerance: 1e-8 };
}

/** SciPy can add a row to a triangle, and has no way to take one away but to factor again. */
function changed(method: "update" | "downdate", n: number): Case {
  const [half, x] = [random(n, n, 1), random(n, 1, 2)];
  const a = half.add(half.t()).add(DMatrix.identity(n).mul(2 * n));
  const factors = a.cholesky();
  const sign = method === "update" ? "" : "-";
  const again = {
    run: `sl.cholesky(sl.blas.dsyr(${sign}1.0, x[:, 0], a=a), overwrite_a=True, check_finite=False)`,
    answer: "r.T",
  };
  const tpqrt = {
    run: `sl.lapack.dtpqrt(0, ${Math.min(n, 8)}, u, x.T)[0]`,
    answer: "r.T * np.sign(np.diag(r))",
  };
  return {
    ours: contender(
      () => factors[method](x),
      ({ l }) => l,
    ),
    inputs: { a, x, u: factors.l.t() },
    python: method === "update" ? { again, tpqrt } : { again },
  };
}

const tall = { sizes: [1000, 10_000, 100_000], size: 100_000, target: 1 };
const square = { sizes: [16, 64, 256, 1000], size: 1000, target: 1 };

/** A tall row's size is its number of rows, and a stream's the rows in each push. */
export const rows: Row[] = [
  { name: "lstsq-weighted", ...tall, prepare: weighted },
  { name: "lstsq-ridge", ...tall, prepare: ridge },
  { name: "nnls", ...square, prepare: (n) => nnls(n, n) },
  { name: "nnls-tall", ...tall, prepare: (m) => nnls(m, WIDTH) },
  { name: "streaming-qr", sizes: [100, 1000, 10_000], size: 10_000, target: 1, prepare: streamed },
  { name: "cholesky-update", ...square, prepare: (n) => changed("update", n) },
  { name: "cholesky-downdate", ...square, prepare: (n) => changed("downdate", n) },
];

/** Each piece is a new matrix that is left to the collector, as a reader's are. */
function streamTenMillion(): string[] {
  const [source, x] = [random(10_000, WIDTH, 1), random(WIDTH, 1, 2)];
  const stream = new StreamingQr(WIDTH);
  const start = performance.now();
  for (let piece = 1; piece <= 1000; piece++) {
    const a = source.add(1 / piece);
    stream.push(a, a.matmul(x));
  }
  const error = stream.solve().x.sub(x).norm() / x.norm();
  const seconds = (performance.now() - start) / 1000;
  return [
    `${stream.nrows} rows of ${WIDTH} columns in ${seconds.toFixed(1)} s, with an error of ${error.toExponential(1)}`,
    `the whole process peaks at ${(process.resourceUsage().maxRSS * 1.024e-3).toFixed(0)} MB`,
    "limit: 200 MB",
  ];
}

/** The memory of a long stream. */
export const probes: Probe[] = [{ name: "streaming-memory", run: streamTenMillion }];
