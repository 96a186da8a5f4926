import { ArgumentError } from "householder";
import { dgemqr, dgeqr } from "householder/lapack";
import { expect, test } from "vitest";
import { Dense } from "../support/dense.js";
import { block, op, triangle } from "./support/forms.js";
import { type Bench, identity } from "./support/identity.js";

/** The whole Q, from `multiply`, checked against A = Q R. */
function checkedQ(p: Bench, a: Dense, packed: Dense, multiply, flip = "N") {
  const stored = p.matrix(Dense.identity(a.nrows));
  multiply("L", "N", a.nrows, a.nrows, stored);
  const q = op(flip, stored.dense);
  p.expectOrthonormal(q);
  p.expectClose(q.times(triangle(packed, "U")), a);
  p.expectMultiplies(stored.dense, multiply);
  return q;
}

identity("latsqr lamtsqr orgtsqr orgtsqr_row", "A = Q R", (p) => {
  // Panels that leave a remainder, that leave none, that hold all of A, and that are too short.
  for (const [m, n, mb, nb] of [
    [41, 7, 12, 3],
    [37, 7, 12, 7],
    [20, 7, 21, 2],
    [20, 7, 5, 4],
    [1, 1, 2, 1],
  ]) {
    const a = p.random(m, n);
    const panels = mb <= n || mb >= m ? 1 : Math.ceil((m - n) / (mb - n));
    const [packed, t] = [p.matrix(a), p.matrix(nb, n * panels)];
    p.run("latsqr", m, n, mb, nb, packed, t);
    const q = checkedQ(p, a, packed.dense, (...args) =>
      p.run("lamtsqr", ...args.slice(0, 4), n, mb, nb, packed, t, args[4]),
    );
    for (const step of mb > n ? ["orgtsqr", "orgtsqr_row"] : []) {
      const thin = p.matrix(packed.dense);
      p.run(step, m, n, mb, nb, thin, t);
      p.expectClose(thin.dense, block(q, m, n));
    }
  }
});

identity("laswlq lamswlq", "A = L Q", (p) => {
  for (const [m, n, mb, nb] of [
    [7, 41, 3, 12],
    [7, 37, 7, 12],
    [7, 20, 2, 21],
    [7, 20, 4, 5],
    [1, 1, 1, 2],
  ]) {
    const a = p.random(m, n);
    const panels = nb <= m || nb >= n ? 1 : Math.ceil((n - m) / (nb - m));
    const [packed, t] = [p.matrix(a), p.matrix(mb, m * panels)];
    p.run("laswlq", m, n, mb, nb, packed, t);
    const multiply = (...args) =>
      p.run("lamswlq", ...args.slice(0, 4), m, mb, nb, packed, t, args[4]);
    checkedQ(p, a.adjoint(), packed.dense.adjoint(), multiply, "C");
  }
});

/** Factors the QR's A, or for an LQ its adjoint. */
function factored(p: Bench, [factor, apply, flip], a: Dense) {
  const [given, k] = [op(flip, a), Math.min(a.nrows, a.ncols)];
  const packed = p.matrix(given);
  const { t } = p.run(factor, given.nrows, given.ncols, packed);
  const panel = t[(flip === "N" ? 1 : 2) * (p.isComplex ? 2 : 1)];
  const multiply = (...args) => p.run(apply, ...args.slice(0, 4), k, packed, t, args[4]);
  return { packed: op(flip, packed.dense), panel, multiply };
}

const opaque = (kind) => (p: Bench) => {
  const flip = kind[2];
  for (const [m, n] of [
    [0, 3],
    [3, 0],
    [4, 2],
    [7, 11],
    [45, 38],
  ]) {
    const a = p.random(m, n);
    const { packed, multiply } = factored(p, kind, a);
    checkedQ(p, a, packed, multiply, flip);
    // LAPACK's own query allows 4 elements for the first of these, and the routine writes 100.
    if (m === 4) multiply("R", "N", 100, 4, p.matrix(p.random(100, 4)));
  }

  // Q is too large to form, so each product is checked by what it does to columns of A and of R.
  const [m, n, breadth] = [8200, 17, 2];
  const a = p.random(m, n);
  const { packed, panel, multiply } = factored(p, kind, a);
  expect(panel).toBeLessThan(m / 2);
  expect((m - n) % (panel - n)).not.toBe(0);
  const mix = p.random(n, breadth);
  const [x, y] = [a.times(mix), triangle(packed, "U").times(mix)];
  const [toX, toY] = flip === "N" ? ["N", p.H] : [p.H, "N"];
  for (const [side, trans, from, to] of [
    ["L", toX, y, x],
    ["L", toY, x, y],
    ["R", toY, y, x],
    ["R", toX, x, y],
  ]) {
    const turn = (matrix) => (side === "L" ? matrix : matrix.adjoint());
    const c = p.matrix(turn(from));
    multiply(side, trans, turn(from).nrows, turn(from).ncols, c);
    p.expectNear(turn(c.dense).minus(to).norm(), 0, n, x.norm());
  }
};
identity("geqr gemqr", "A = Q R, in one panel and in several", opaque(["geqr", "gemqr", "N"]));
identity("gelq gemlq", "A = L Q, in one panel and in several", opaque(["gelq", "gemlq", "C"]));

test("gemqr refuses a T that is cut short, spoilt or made for another shape", () => {
  const [m, n] = [8200, 17];
  const a = Float64Array.from({ length: m * n }, (_, i) => Math.sin(i * i));
  const { t } = dgeqr(m, n, a, m);
  const c = new Float64Array(m).fill(1);
  const headers = [0, 1, 2].flatMap((at) =>
    [0, -1, 1.5, NaN, 2 ** 31].map((value) => t.with(at, value)),
  );
  for (const spoilt of [
    t.subarray(0, -1),
    t.subarray(0, 2),
    t.with(1, 18),
    t.with(2, 99),
    ...headers,
  ]) {
    expect(() => dgemqr("L", "N", m, 1, n, a, m, spoilt, c, m)).toThrow(/^dgemqr: t must/);
  }
  expect(() => dgemqr("L", "N", m, 1, n - 1, a, m, t, c, m)).toThrow(ArgumentError);
  expect(c.every((value) => value === 1)).toBe(true);
});
