import { DMatrix, solveLyapunov, solveSylvester } from "householder";
import { random } from "../harness/inputs.js";
import { math, rivals } from "../harness/rivals.js";
import { type Case, contender, type Row } from "../harness/row.js";

/** A random matrix whose eigenvalues fill a disc in the right half-plane. */
function shifted(n: number, seed: number): DMatrix {
  const a = random(n, n, seed);
  return DMatrix.fromFn(n, n, (i, j) => a.get(i, j) + (i === j ? 1.5 * Math.sqrt(n) : 0));
}

function row(name: string, target: number | undefined, prepare: (n: number) => Case): Row {
  const sizes = [2, 4, 16, 64, 256, 500, 1000];
  return { name, sizes, size: 500, target, largestForRivals: 16, prepare };
}

/** Matrix functions and matrix equations. */
export const rows: Row[] = [
  {
    ...row("expm", 1.2, (n) => {
      const a = random(n, n, 1);
      return {
        ours: contender(() => a.expm()),
        inputs: { a },
        python: { scipy: { run: "sl.expm(a)" } },
        rivals: rivals([a], { mathjs: (x) => math.expm(x) }),
      };
    }),
    sizes: [2, 4, 16, 64, 256, 500, 1000, 2000],
  },
  row("sqrtm", 1, (n) => {
    const a = shifted(n, 1);
    return {
      ours: contender(() => a.sqrtm()),
      inputs: { a },
      python: { scipy: { run: "sl.sqrtm(a)" } },
      rivals: rivals([a], { mathjs: (x) => math.sqrtm(x) }),
    };
  }),
  row("logm", 1, (n) => {
    const a = shifted(n, 1);
    return {
      ours: contender(() => a.logm()),
      inputs: { a },
      python: { scipy: { run: "sl.logm(a)" } },
    };
  }),
  row("solveSylvester", 1.2, (n) => {
    const [a, b, c] = [shifted(n, 1), shifted(n, 2), random(n, n, 3)];
    return {
      ours: contender(() => solveSylvester(a, b, c)),
      inputs: { a, b, c },
      python: { scipy: { run: "sl.solve_sylvester(a, b, c)" } },
      // Beyond order 2 mathjs's Schur iteration stops early, and its answers do not agree.
      rivals: n > 2 ? {} : rivals([a, b, c], { mathjs: (x, y, z) => math.sylvester(x, y, z) }),
    };
  }),
  row("solveLyapunov", undefined, (n) => {
    const [a, q] = [shifted(n, 1), random(n, n, 2)];
    return {
      ours: contender(() => solveLyapunov(a, q)),
      inputs: { a, q },
      python: { scipy: { run: "sl.solve_continuous_lyapunov(a, q)" } },
      // mathjs solves A X + X Aᵀ + Q = 0.
      rivals: n > 2 ? {} : rivals([a, q.neg()], { mathjs: (x, y) => math.lyap(x, y) }),
    };
  }),
];
