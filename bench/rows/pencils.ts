import {
  type DMatrix,
  type Float,
  type MatrixView,
  solveDiscreteLyapunov,
  solveDiscreteRiccati,
  solveRiccati,
} from "householder";
import { random } from "../harness/inputs.js";
import { type Case, type Contender, contender, type Row } from "../harness/row.js";

function row(name: string, size: number, prepare: (n: number) => Case): Row {
  return { name, sizes: [4, 16, 64, size], size, target: 1, prepare };
}

/** A row on two random square matrices, `a` and `b`. */
function pairRow(
  name: string,
  size: number,
  ours: (a: DMatrix, b: DMatrix) => Contender,
  run: string,
  answer?: string,
): Row {
  return row(name, size, (n) => {
    const [a, b] = [random(n, n, 1).div(Math.sqrt(n)), random(n, n, 2)];
    return {
      ours: ours(a, b),
      inputs: { a, b },
      python: { scipy: { run, answer } },
      tolerance: 1e-8,
    };
  });
}

function riccatiRow(name: string, solve: typeof solveRiccati, peer: string): Row {
  return row(name, 150, (n) => {
    const m = Math.ceil(n / 4);
    const gram = (order: number, seed: number): DMatrix => {
      const c = random(order, 2 * order, seed);
      return c.matmul(c.t());
    };
    const [a, b, q, w] = [
      random(n, n, 1).mul(2 / Math.sqrt(n)),
      random(n, m, 2),
      gram(n, 3),
      gram(m, 4),
    ];
    return {
      ours: contender(() => solve(a, b, q, w)),
      inputs: { a, b, q, w },
      python: { scipy: { run: `sl.${peer}(a, b, q, w)` } },
      tolerance: 1e-8,
    };
  });
}

const magnitudes = (values: MatrixView<Float>) => values.magnitude().sorted("all");
const projector = (q: DMatrix, count: number) => {
  const chosen = q.submatrix(0, 0, q.nrows, count);
  return chosen.matmul(chosen.t());
};

/** Pencils, ordered Schur forms, the polar decomposition and the equations of control. */
export const rows: Row[] = [
  pairRow(
    "eig-pencil",
    300,
    (a, b) =>
      contender(
        () => a.eig({ b, vectors: "right" }),
        ({ eigvals }) => magnitudes(eigvals),
      ),
    "sl.eig(a, b)",
    "np.sort(abs(r[0]))",
  ),
  pairRow(
    "eigvals-pencil",
    300,
    (a, b) => contender(() => a.eigvals({ b }), magnitudes),
    "sl.eigvals(a, b)",
    "np.sort(abs(r))",
  ),
  pairRow(
    "qz",
    300,
    (a, b) =>
      contender(
        () => a.qz(b),
        ({ q, s, z }) => q.matmul(s).matmul(z.t()),
      ),
    "sl.qz(a, b)",
    "r[2] @ r[0] @ r[3].T",
  ),
  pairRow(
    "qz-sorted",
    300,
    (a, b) =>
      contender(
        () => a.qz(b, { sort: "left" }),
        ({ z, count }) => projector(z, count),
      ),
    "sl.ordqz(a, b, sort='lhp')",
    "(z := r[5][:, :(r[2].real * r[3] < 0).sum()]) @ z.T",
  ),
  pairRow(
    "schur-sorted",
    500,
    (a) =>
      contender(
        () => a.schur({ sort: "left" }),
        ({ q, count }) => projector(q, count),
      ),
    "sl.schur(a, sort='lhp')",
    "r[1][:, :r[2]] @ r[1][:, :r[2]].T",
  ),
  pairRow(
    "polar",
    500,
    (a) =>
      contender(
        () => a.polar(),
        ({ p }) => p,
      ),
    "sl.polar(a)",
    "r[1]",
  ),
  pairRow(
    "solveDiscreteLyapunov",
    500,
    (a, b) => contender(() => solveDiscreteLyapunov(a, b)),
    "sl.solve_discrete_lyapunov(a, b)",
  ),
  riccatiRow("solveRiccati", solveRiccati, "solve_continuous_are"),
  riccatiRow("solveDiscreteRiccati", solveDiscreteRiccati, "solve_discrete_are"),
];
