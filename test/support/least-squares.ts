import { expect } from "vitest";
import { Dense, roundoff } from "./dense.js";

const weighed = (a: Dense, weights?: number[]) =>
  new Dense(a.nrows, a.ncols, (i, j) => {
    const root = Math.sqrt(weights?.[i] ?? 1);
    return { re: root * a.get(i, j).re, im: root * a.get(i, j).im };
  });

/** Checks Aᴴ W (B − A X) = ridge · X, and the weighted norms of B − A X. */
export function expectMinimizes(
  given,
  rightSide,
  { x, residualNorms },
  ridge = 0,
  weights?: number[],
) {
  const [a, b] = [given, rightSide].map((matrix) => weighed(Dense.of(matrix), weights));
  const solution = Dense.of(x);
  const residual = b.minus(a.times(solution));
  const scale = (a.norm() * solution.norm() + b.norm()) * roundoff(x.dtype);
  const gradient = a.adjoint().times(residual).plus(solution, -ridge);
  expect(gradient.norm()).toBeLessThan(30 * (a.norm() + ridge) * scale);
  for (let j = 0; j < b.ncols; j++) {
    const column = new Dense(b.nrows, 1, (i) => residual.get(i, j));
    const length = Math.sqrt(column.adjoint().times(column).norm());
    expect(Math.abs(residualNorms.get(j) - length)).toBeLessThan(30 * scale);
  }
}
