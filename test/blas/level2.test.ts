import {
  bandStorage,
  dominant,
  mirrored,
  onlyTriangle,
  op,
  times,
  triangle,
  withinBand,
} from "../lapack/support/forms.js";
import { type Bench, combinations, identity } from "../lapack/support/identity.js";

const INCREMENTS = [
  [1, 1],
  [2, -3],
  [-1, 2],
];
const SHAPES = [
  [1, 1],
  [6, 1],
  [7, 12],
  [38, 21],
];

/** Checks y ← alpha A x + beta y, which `multiply(alpha, x, beta, y)` computes. */
function expectProduct(p: Bench, a, multiply) {
  const [alpha, beta] = [p.scalar(2, 1), p.scalar(-0.5, 3)];
  for (const [incx, incy] of INCREMENTS) {
    const [x, y] = [p.random(a.ncols), p.random(a.nrows)];
    const result = p.vector(y, incy);
    multiply(alpha, p.vector(x, incx), beta, result);
    p.expectClose(result.dense, times(alpha, a.times(x)).plus(times(beta, y)));
  }
}

identity("gemv", "multiplies", (p) => {
  for (const [trans, [m, n]] of combinations("NTC", SHAPES)) {
    const a = p.random(m, n);
    expectProduct(p, op(trans, a), (alpha, ...rest) =>
      p.run("gemv", trans, m, n, alpha, p.matrix(a), ...rest),
    );
  }
});

identity("gbmv", "multiplies by a band", (p) => {
  for (const [trans, [m, n]] of combinations("NTC", SHAPES)) {
    const a = withinBand(p.random(m, n), 2, 3);
    expectProduct(p, op(trans, a), (alpha, ...rest) =>
      p.run("gbmv", trans, m, n, 2, 3, alpha, p.matrix(bandStorage(a, 2, 3)), ...rest),
    );
  }
});

const readsTriangle = (step, trans) => (p: Bench) => {
  // The largest order is shared between threads.
  for (const [uplo, n] of combinations("UL", [1, 6, 37, 370])) {
    const a = mirrored(p.random(n, n), uplo, trans);
    const stored = p.matrix(onlyTriangle(a, uplo));
    expectProduct(p, a, (alpha, ...rest) => p.run(step, uplo, n, alpha, stored, ...rest));
  }
};
identity("symv", "reads one triangle", readsTriangle("symv", "T"));
identity("hemv", "reads one triangle", readsTriangle("hemv", "C"));

const updates = (step, trans) => (p: Bench) => {
  for (const [[m, n], [incx, incy]] of combinations(SHAPES, INCREMENTS)) {
    const [a, x, y, alpha] = [p.random(m, n), p.random(m), p.random(n), p.scalar(2, 1)];
    const result = p.matrix(a);
    p.run(step, m, n, alpha, p.vector(x, incx), p.vector(y, incy), result);
    p.expectClose(result.dense, a.plus(times(alpha, x).times(op(trans, y))));
  }
};
identity("ger", "adds x yᴴ", updates("ger", "C"));
identity("geru", "adds x yᵀ", updates("geru", "T"));

identity("trmv trsv", "multiply and solve", (p) => {
  for (const [uplo, trans, diag, [n, incx]] of combinations("UL", "NTC", "NU", [
    [5, -2],
    [70, 1],
  ])) {
    const [a, x] = [dominant(p.random(n, n)), p.random(n)];
    const [factor, stored] = [
      op(trans, triangle(a, uplo, diag)),
      p.matrix(onlyTriangle(a, uplo, diag)),
    ];
    const [product, solution] = [p.vector(x, incx), p.vector(x, incx)];
    p.run("trmv", uplo, trans, diag, n, stored, product);
    p.expectClose(product.dense, factor.times(x));
    p.run("trsv", uplo, trans, diag, n, stored, solution);
    p.expectSolves(factor, solution.dense, x);
  }
});
