import { expect } from "vitest";
import { dominant, mirrored, onlyTriangle, op, times, triangle } from "../lapack/support/forms.js";
import { type Bench, combinations, identity } from "../lapack/support/identity.js";

const [m, n, k] = [19, 13, 7];
const fromSide = (side, a, b) => (side === "L" ? a.times(b) : b.times(a));

identity("gemm", "multiplies", (p) => {
  const [alpha, beta] = [p.scalar(2, 1), p.scalar(-0.5, 3)];
  for (const [transa, transb, inner] of combinations("NTC", "NTC", [0, k])) {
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
  for (const [uplo, trans] of combinations("UL", ["N", flip])) {
    const [a, b, c] = [p.random(n, k), p.random(n, k), mirrored(p.random(n, n), uplo, flip)];
    const [sa, sb] = [p.matrix(op(trans, a)), p.matrix(op(trans, b))];
    const [once, twice, alpha] = [p.matrix(c), p.matrix(c), p.scalar(2, 1)];
    p.run(rankK, uplo, trans, n, k, 2, sa, 3, once);
    p.run(rank2K, uplo, trans, n, k, alpha, sa, sb, 3, twice);
    const half = times(alpha, a.times(op(flip, b)));
    p.expectClose(mirrored(once.dense, uplo, flip), c.scaled(3).plus(a.times(op(flip, a)), 2));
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
