import { expect } from "vitest";
import { Dense } from "../support/dense.js";
import {
  banded,
  bandStorage,
  block,
  dominant,
  mirrored,
  onlyTriangle,
  op,
  orderAfter,
  rowsInOrder,
  transposed,
  triangle,
  withinBand,
} from "./support/forms.js";
import { type Bench, combinations, identity } from "./support/identity.js";

const ORDERS = [1, 6, 70];

/** Checks the solution with which `solve(nrhs, b)` overwrites b. */
function expectSolver(p: Bench, a: Dense, solve) {
  for (const nrhs of [0, 1, 3]) {
    const b = p.random(a.nrows, nrhs);
    const x = p.matrix(b);
    solve(nrhs, x);
    p.expectSolves(a, x.dense, b);
  }
}

identity("getrf", "P A = L U", (p) => {
  for (const [m, n] of [
    [0, 3],
    [1, 1],
    [9, 5],
    [5, 9],
    [70, 70],
  ]) {
    const [a, k] = [p.random(m, n), Math.min(m, n)];
    const [lu, ipiv] = [p.matrix(a), p.integers(k)];
    p.run("getrf", m, n, lu, ipiv);
    const order = orderAfter(
      m,
      Array.from(ipiv.data, (other, i) => [i + 1, other]),
    );
    const product = block(triangle(lu.dense, "L", "U"), m, k).times(
      block(triangle(lu.dense, "U"), k, n),
    );
    p.expectClose(product, rowsInOrder(a, order));
  }
  const singular = new Dense(3, 3, (i, j) => (j === 1 ? 0 : i + j * j));
  expect(p.attempt("getrf", 3, 3, p.matrix(singular), p.integers(3))).toEqual({ info: 2 });
});

identity("gesv getrs gecon getri", "solve, estimate and invert", (p) => {
  for (const n of ORDERS) {
    const a = p.random(n, n);
    const [lu, ipiv] = [p.matrix(a), p.integers(n)];
    expectSolver(p, a, (nrhs, x) => p.run("gesv", n, nrhs, p.matrix(a), ipiv, x));
    p.run("getrf", n, n, lu, ipiv);
    for (const trans of "NTC")
      expectSolver(p, op(trans, a), (nrhs, x) => p.run("getrs", trans, n, nrhs, lu, ipiv, x));
    const one = p.run("gecon", "1", n, lu, a.norm());
    const infinity = p.run("gecon", "I", n, lu, a.adjoint().norm());
    p.run("getri", n, lu, ipiv);
    p.expectSolves(lu.dense, a, Dense.identity(n));
    p.expectCondition(one.rcond, a, lu.dense);
    p.expectCondition(infinity.rcond, a.adjoint(), lu.dense.adjoint());
  }
});

identity("geequb", "scales each column's largest entry to about 1, by powers of two", (p) => {
  const a = new Dense(6, 4, (i, j) => (1 + i + j) * 32 ** (i - 2 * j));
  const [r, c] = [p.reals(6), p.reals(4)];
  const { rowcnd, colcnd, amax } = p.run("geequb", 6, 4, p.matrix(a), r, c);
  expect([...r.data, ...c.data].map(Math.log2).every(Number.isInteger)).toBe(true);
  const scaled = banded(r.dense).times(a).times(banded(c.dense));
  for (let j = 0; j < 4; j++)
    expect(Math.abs(Math.log2(Math.max(...block(scaled, 6, 1, 0, j).re)))).toBeLessThanOrEqual(1);
  expect([rowcnd, colcnd]).toEqual([r, c].map(({ data }) => Math.min(...data) / Math.max(...data)));
  expect(Math.abs(Math.log2(amax / Math.max(...a.re)))).toBeLessThan(1);
});

identity("gbsv gbtrf gbtrs", "solve a band system", (p) => {
  for (const [n, kl, ku] of [
    [1, 0, 0],
    [9, 2, 1],
    [5, 6, 7],
    [90, 40, 66],
  ]) {
    const a = withinBand(p.random(n, n), kl, ku);
    const band = bandStorage(a, kl, kl + ku);
    expectSolver(p, a, (nrhs, x) =>
      p.run("gbsv", n, kl, ku, nrhs, p.matrix(band), p.integers(n), x),
    );
    const [factors, ipiv] = [p.matrix(band), p.integers(n)];
    p.run("gbtrf", n, n, kl, ku, factors, ipiv);
    for (const trans of "NTC") {
      expectSolver(p, op(trans, a), (nrhs, x) =>
        p.run("gbtrs", trans, n, kl, ku, nrhs, factors, ipiv, x),
      );
    }
  }
});

identity("pbsv pbtrf pbtrs", "solve a positive definite band system", (p) => {
  for (const [uplo, n, kd] of combinations("UL", ORDERS, [0, 2, 66])) {
    const a = withinBand(dominant(mirrored(p.random(n, n), uplo)), kd, kd);
    const given = () => p.matrix(uplo === "L" ? bandStorage(a, kd, 0) : bandStorage(a, 0, kd));
    const factor = given();
    p.run("pbtrf", uplo, n, kd, factor);
    expectSolver(p, a, (nrhs, x) => p.run("pbtrs", uplo, n, kd, nrhs, factor, x));
    expectSolver(p, a, (nrhs, x) => p.run("pbsv", uplo, n, kd, nrhs, given(), x));
  }
});

identity("ptsv", "solves a positive definite tridiagonal system", (p) => {
  for (const n of ORDERS) {
    const [d, e] = [new Dense(n, 1, (i) => 3 + i), p.random(n - 1)];
    expectSolver(p, mirrored(banded(d, e), "L"), (nrhs, x) =>
      p.run("ptsv", n, nrhs, p.reals(d), p.array(e), x),
    );
  }
});

identity("sbevd sbtrd", "diagonalize and reduce a band", (p) => {
  for (const [uplo, n, width] of combinations("UL", ORDERS, [0, 1, 5])) {
    const kd = Math.min(width, n - 1);
    const a = withinBand(mirrored(p.random(n, n), uplo), kd, kd);
    const given = () => p.matrix(uplo === "L" ? bandStorage(a, kd, 0) : bandStorage(a, 0, kd));
    const [w, alone, z] = [p.reals(n), p.reals(n), p.matrix(n, n)];
    p.run("sbevd", "V", uplo, n, kd, given(), w, z);
    p.expectOrthonormal(z.dense);
    p.expectClose(z.dense.times(banded(w.dense)).times(z.dense.adjoint()), a);
    p.run("sbevd", "N", uplo, n, kd, given(), alone, null, 1);
    p.expectClose(alone.dense, w.dense);
    const [d, e, q] = [p.reals(n), p.reals(n - 1), p.matrix(n, n)];
    p.run("sbtrd", "V", uplo, n, kd, given(), d, e, q);
    p.expectClose(q.dense.times(banded(d.dense, e.dense, e.dense)).times(q.dense.adjoint()), a);
  }
});

identity("gtsv", "solves a tridiagonal system", (p) => {
  for (const n of ORDERS) {
    const [dl, d, du] = [p.random(n - 1), p.random(n), p.random(n - 1)];
    expectSolver(p, banded(d, dl, du), (nrhs, x) =>
      p.run("gtsv", n, nrhs, p.array(dl), p.array(d), p.array(du), x),
    );
  }
});

/** Uᴴ U or L Lᴴ. */
const square = (uplo, factor: Dense) =>
  uplo === "U" ? factor.adjoint().times(factor) : factor.times(factor.adjoint());

identity("potrf potrs posv pocon potri", "factor, solve, estimate and invert", (p) => {
  for (const [uplo, n] of combinations("UL", ORDERS)) {
    const a = dominant(mirrored(p.random(n, n), uplo));
    const given = () => p.matrix(onlyTriangle(a, uplo));
    const factor = given();
    p.run("potrf", uplo, n, factor);
    p.expectClose(square(uplo, triangle(factor.dense, uplo)), a);
    expectSolver(p, a, (nrhs, x) => p.run("potrs", uplo, n, nrhs, factor, x));
    expectSolver(p, a, (nrhs, x) => p.run("posv", uplo, n, nrhs, given(), x));
    const { rcond } = p.run("pocon", uplo, n, factor, a.norm());
    p.run("potri", uplo, n, factor);
    p.expectSolves(a, mirrored(factor.dense, uplo), Dense.identity(n));
    p.expectCondition(rcond, a, mirrored(factor.dense, uplo));
  }
  expect(
    p.attempt("potrf", "L", 2, p.matrix(new Dense(2, 2, (i, j) => (i === j ? 1 : 2)))),
  ).toEqual({ info: 2 });
});

identity("pstrf pstf2", "Pᵀ A P = L Lᴴ, with the rank", (p) => {
  for (const [step, uplo, [n, rank]] of combinations(["pstrf", "pstf2"], "UL", [
    [1, 1],
    [9, 4],
    [70, 70],
    [90, 67],
  ])) {
    const a = square("L", dominant(p.random(n, rank)));
    const [factor, piv] = [p.matrix(onlyTriangle(a, uplo)), p.integers(n)];
    expect(p.attempt(step, uplo, n, factor, piv, -1)).toEqual({ info: +(rank < n), rank });
    const kept = block(
      triangle(factor.dense, uplo),
      uplo === "U" ? rank : n,
      uplo === "U" ? n : rank,
    );
    p.expectClose(
      square(uplo, kept),
      transposed(rowsInOrder(transposed(rowsInOrder(a, piv.data)), piv.data)),
    );
  }
});

const indefinite = (suffix, trans) => (p: Bench) => {
  for (const [uplo, n] of combinations("UL", ORDERS)) {
    const a = mirrored(p.random(n, n), uplo, trans);
    const given = () => p.matrix(onlyTriangle(a, uplo));
    const [factors, ipiv] = [given(), p.integers(n)];
    expectSolver(p, a, (nrhs, x) =>
      p.run(`sysv${suffix}`, uplo, n, nrhs, given(), p.integers(n), x),
    );
    p.run(`sytrf${suffix}`, uplo, n, factors, ipiv);
    if (n === 70) expect(Math.min(...ipiv.data), "a 2×2 pivot").toBeLessThan(0);
    expectSolver(p, a, (nrhs, x) => p.run(`sytrs${suffix}`, uplo, n, nrhs, factors, ipiv, x));
    const { rcond } = p.run(`sycon${suffix}`, uplo, n, factors, ipiv, a.norm());
    p.run(`sytri${suffix}`, uplo, n, factors, ipiv);
    p.expectSolves(a, mirrored(factors.dense, uplo, trans), Dense.identity(n));
    p.expectCondition(rcond, a, mirrored(factors.dense, uplo, trans));
  }
};
identity("sytrf sytrs sysv sycon sytri", "solve, estimate and invert", indefinite("", "C"));
identity(
  "sytrfUnconjugated sytrsUnconjugated sysvUnconjugated syconUnconjugated sytriUnconjugated",
  "solve, estimate and invert",
  indefinite("Unconjugated", "T"),
);

identity("trtrs trcon trtri", "solve, estimate and invert", (p) => {
  for (const [uplo, diag, n] of combinations("UL", "NU", ORDERS)) {
    const full = dominant(p.random(n, n)).scaled(1 / 8);
    const [a, stored] = [triangle(full, uplo, diag), p.matrix(onlyTriangle(full, uplo, diag))];
    for (const trans of "NTC")
      expectSolver(p, op(trans, a), (nrhs, x) =>
        p.run("trtrs", uplo, trans, diag, n, nrhs, stored, x),
      );
    const { rcond } = p.run("trcon", "O", uplo, diag, n, stored);
    p.run("trtri", uplo, diag, n, stored);
    p.expectSolves(a, triangle(stored.dense, uplo, diag), Dense.identity(n));
    p.expectCondition(rcond, a, triangle(stored.dense, uplo, diag));
  }
  const singular = () => p.matrix(new Dense(3, 3, (i) => i - 1));
  for (const uplo of "UL") {
    expect(p.attempt("trtri", uplo, "N", 3, singular())).toEqual({ info: 2 });
    expect(p.attempt("trtrs", uplo, "N", "N", 3, 1, singular(), p.matrix(p.random(3)))).toEqual({
      info: 2,
    });
  }
});

identity("latrs", "solves for one vector, scaled against overflow", (p) => {
  for (const [uplo, trans, n] of combinations("UL", "NTC", ORDERS)) {
    const a = triangle(dominant(p.random(n, n)), uplo);
    const b = p.random(n, 1);
    const x = p.array(b);
    const { scale } = p.run("latrs", uplo, trans, "N", n, p.matrix(onlyTriangle(a, uplo)), x);
    p.expectSolves(op(trans, a), x.dense, b.scaled(scale));
  }
});

identity("lauum", "multiplies a triangle by its adjoint", (p) => {
  for (const [uplo, n] of combinations("UL", ORDERS)) {
    const a = triangle(mirrored(p.random(n, n), uplo), uplo);
    const stored = p.matrix(onlyTriangle(a, uplo));
    p.run("lauum", uplo, n, stored);
    p.expectClose(mirrored(stored.dense, uplo), square(uplo, a.adjoint()));
  }
});
