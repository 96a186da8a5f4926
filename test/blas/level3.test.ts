import { expect } from "vitest";
import { dominant, mirrored, onlyTriangle, op, times, triangle } from "../lapack/support/forms.js";
import { type Bench, combinations, identity } from "../lapack/support/identity.js";
import { Dense } from "../support/dense.js";

const [m, n, k] = [19, 13, 7];
/** In "auto" mode the second takes our kernels in every precision, past the end of a panel. */
const SHAPES = [
  [m, n, k],
  [70, 37, 9],
];
const fromSide = (side, a, b) => (side === "L" ? a.times(b) : b.times(a));

identity("gemm", "multiplies", (p) => {
  const [alpha, beta] = [p.scalar(2, 1), p.scalar(-0.5, 3)];
  for (const [transa, transb, [m, n, inner]] of combinations("NTC", "NTC", [
    [5, 3, 0],
    ...SHAPES,
  ])) {
    const [a, b, c] = [p.random(m, inner), p.random(inner, n), p.random(m, n)];
    const result = p.matrix(c);
    p.run(
      "gemm",
      transa,
      transb,
      m,
      n,
      inner,
      alpha,
      p.matrix(op(transa, a)),
      p.matrix(op(transb, b)),
      beta,
      result,
    );
    p.expectClose(result.dense, times(alpha, a.times(b)).plus(times(beta, c)));
  }
});

const readsTriangle = (step, trans) => (p: Bench) => {
  const [alpha, beta] = [p.scalar(2, 1), p.scalar(-0.5, 3)];
  for (const [side, uplo] of combinations("LR", "UL")) {
    const order = side === "L" ? m : n;
    const [a, b, c] = [
      mirrored(p.random(order, order), uplo, trans),
      p.random(m, n),
      p.random(m, n),
    ];
    const result = p.matrix(c);
    p.run(
      step,
      side,
      uplo,
      m,
      n,
      alpha,
      p.matrix(onlyTriangle(a, uplo)),
      p.matrix(b),
      beta,
      result,
    );
    p.expectClose(result.dense, times(alpha, fromSide(side, a, b)).plus(times(beta, c)));
  }
};
identity("symm", "reads one triangle", readsTriangle("symm", "T"));
identity("hemm", "reads one triangle", readsTriangle("hemm", "C"));

const updatesTriangle = (rankK, rank2K, flip) => (p: Bench) => {
  for (const [uplo, trans, [n, , k]] of combinations("UL", ["N", flip], SHAPES)) {
    const [a, b, c] = [p.random(n, k), p.random(n, k), mirrored(p.random(n, n), uplo, flip)];
    const [sa, sb] = [p.matrix(op(trans, a)), p.matrix(op(trans, b))];
    const [once, twice, alpha] = [p.matrix(c), p.matrix(c), p.scalar(2, 1)];
    const [scale, keep] = flip === "C" ? [2, 3] : [alpha, p.scalar(3, -1)];
    p.run(rankK, uplo, trans, n, k, scale, sa, keep, once);
    p.run(rank2K, uplo, trans, n, k, alpha, sa, sb, 3, twice);
    const half = times(alpha, a.times(op(flip, b)));
    p.expectClose(
      mirrored(once.dense, uplo, flip),
      times(keep, c).plus(times(scale, a.times(op(flip, a)))),
    );
    p.expectClose(mirrored(twice.dense, uplo, flip), c.scaled(3).plus(half).plus(op(flip, half)));
    const rest = (matrix) => triangle(matrix, uplo === "U" ? "L" : "U", "U");
    expect([rest(once.dense), rest(twice.dense)]).toEqual([
      rest(p.matrix(c).dense),
      rest(p.matrix(c).dense),
    ]);
  }
};
identity("syrk syr2k", "update one triangle", updatesTriangle("syrk", "syr2k", "T"));
identity("herk her2k", "update one triangle", updatesTriangle("herk", "her2k", "C"));

identity("trmm trsm", "multiply and solve", (p) => {
  for (const [side, uplo, trans, diag] of combinations("LR", "UL", "NTC", "NU")) {
    const order = side === "L" ? m : n;
    const [a, b, alpha] = [dominant(p.random(order, order)), p.random(m, n), p.scalar(2, 1)];
    const [factor, stored] = [
      op(trans, triangle(a, uplo, diag)),
      p.matrix(onlyTriangle(a, uplo, diag)),
    ];
    const [product, solution, scaled] = [p.matrix(b), p.matrix(b), times(alpha, b)];
    p.run("trmm", side, uplo, trans, diag, m, n, alpha, stored, product);
    p.expectClose(product.dense, fromSide(side, factor, scaled));
    p.run("trsm", side, uplo, trans, diag, m, n, alpha, stored, solution);
    const flip = side === "L" ? "N" : "T";
    p.expectSolves(op(flip, factor), op(flip, solution.dense), op(flip, scaled));
  }
});

identity("trsm", "halves a large triangle", (p) => {
  const [order, sides] = [101, 19];
  const a = new Dense(order, order, (i, j) => (i === j ? p.scalar(9, 5 * (i % 7)) : 0)).plus(
    p.random(order, order),
  );
  for (const [side, uplo, trans] of combinations("LR", "UL", "NTC")) {
    const flip = side === "L" ? "N" : "T";
    const b = op(flip, p.random(order, sides));
    const [stored, x] = [p.matrix(onlyTriangle(a, uplo)), p.matrix(b)];
    p.run("trsm", side, uplo, trans, "N", b.nrows, b.ncols, 1, stored, x);
    p.expectSolves(op(flip, op(trans, triangle(a, uplo))), op(flip, x.dense), op(flip, b));
  }
});

identity("gemm syrk", "do not read C when beta is 0", (p) => {
  const a = p.random(37, 9);
  const [product, gram, expected] = [p.matrix(37, 37), p.matrix(37, 37), a.times(op("T", a))];
  p.run("gemm", "N", "T", 37, 37, 9, 1, p.matrix(a), p.matrix(a), 0, product);
  p.run("syrk", "U", "N", 37, 9, 1, p.matrix(a), 0, gram);
  p.expectClose(product.dense, expected);
  p.expectClose(mirrored(gram.dense, "U", "T"), expected);
});
