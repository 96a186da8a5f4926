/** Whole programs, written as a user would: with no `out`, `lazy` or `scope`. */
import { DMatrix, type Field, type MatrixView } from "householder";
import { random } from "../harness/inputs.js";
import { type Answer, contender, type Row } from "../harness/row.js";
import * as learning from "./learning.js";
import * as simulation from "./simulation.js";

/** Its Python twin has its name in snake case, and takes the same inputs by name. */
function program<Inputs extends Record<string, MatrixView<Field>>>(
  name: string,
  size: number,
  inputsOf: (n: number) => Inputs,
  run: (inputs: Inputs) => Answer,
): Row {
  return {
    name,
    sizes: [size],
    size,
    isProgram: true,
    prepare(n) {
      const inputs = inputsOf(n);
      const args = Object.keys(inputs).map((key) => `${key}=${key}`);
      const python = { numpy: { run: `programs.${name.replaceAll("-", "_")}(${args})` } };
      return { ours: contender(() => run(inputs)), inputs, python, tolerance: 1e-8 };
    },
  };
}

function positive(nrows: number, ncols: number, seed: number): DMatrix {
  return random(nrows, ncols, seed).absed();
}

function positiveDefinite(n: number, seed: number): DMatrix {
  const root = random(n, n, seed);
  return root.matmul(root.t()).div(n).add(DMatrix.identity(n).mul(0.05));
}

function unitRows(a: DMatrix<"float32">): DMatrix<"float32"> {
  return a.div(a.mul(a).sum("rows").sqrted(), { broadcast: true });
}

/** The programs, each at the size that leads its inputs. */
export const programs: Row[] = [
  program(
    "conjugate-gradients",
    400,
    (n) => ({ a: positiveDefinite(n, 1), b: random(n, 1, 2) }),
    ({ a, b }) => simulation.conjugateGradients(a, b),
  ),
  program(
    "stencil",
    300,
    (n) => ({ grid: random(n, n, 1) }),
    ({ grid }) => simulation.stencil(grid),
  ),
  program(
    "softmax",
    64,
    (n) => ({ x: random(n, 100, 1).mul(5) }),
    ({ x }) => learning.softmax(x),
  ),
  program(
    "gaussian-process",
    1200,
    (n) => ({ x: random(n, 3, 1).mul(3), y: random(n, 1, 2) }),
    ({ x, y }) => learning.gaussianProcess(x, y),
  ),
  program(
    "kalman",
    12,
    (n) => ({
      f: random(n, n, 1).div(Math.sqrt(n)),
      h: random(n >> 1, n, 2),
      q: positiveDefinite(n, 3),
      r: positiveDefinite(n >> 1, 4),
      z: random(n >> 1, 50, 5),
    }),
    ({ f, h, q, r, z }) => simulation.kalman(f, h, q, r, z),
  ),
  program(
    "network",
    128,
    (n) => ({
      x: random(1024, 64, 1),
      y: DMatrix.fromFn(1024, 10, (i, j) => Number(i % 10 === j)),
      w1: random(64, n, 2).mul(0.1),
      w2: random(n, 10, 3).mul(0.1),
    }),
    ({ x, y, w1, w2 }) => learning.network(x, y, w1, w2),
  ),
  program(
    "nmf",
    500,
    (n) => ({ v: positive(n, 300, 1), w: positive(n, 20, 2), h: positive(20, 300, 3) }),
    ({ v, w, h }) => learning.nmf(v, w, h),
  ),
  program(
    "k-means",
    5000,
    (n) => ({ x: random(n, 16, 1) }),
    ({ x }) => learning.kMeans(x, 10),
  ),
  program(
    "logistic-regression",
    2000,
    (n) => ({ x: random(n, 50, 1), y: positive(n, 1, 2).rounded() }),
    ({ x, y }) => learning.logisticRegression(x, y),
  ),
  program(
    "ridge-regression",
    5000,
    (n) => ({ x: random(n, 80, 1), y: random(n, 1, 2) }),
    ({ x, y }) => learning.ridgeRegression(x, y),
  ),
  program(
    "embedding-search",
    20000,
    (n) => ({
      index: unitRows(random(n, 128, 1, "float32")),
      queries: random(128, 10, 2, "float32"),
    }),
    ({ index, queries }) => learning.embeddingSearch(index, queries),
  ),
  program(
    "page-rank",
    1000,
    (n) => ({ links: positive(n, n, 1).powied(8) }),
    ({ links }) => simulation.pageRank(links),
  ),
  program(
    "gram-schmidt",
    1000,
    (n) => ({ a: random(n, 30, 1) }),
    ({ a }) => simulation.gramSchmidt(a),
  ),
];
