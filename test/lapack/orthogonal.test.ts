import { expect } from "vitest";
import { Dense } from "../support/dense.js";
import {
  block,
  mapped,
  op,
  reflectorProduct,
  rowsInOrder,
  stacked,
  times,
  transposed,
  triangle,
} from "./support/forms.js";
import { type Bench, combinations, identity } from "./support/identity.js";

const SHAPES = [
  [0, 2],
  [1, 1],
  [11, 7],
  [7, 11],
  [45, 38],
];

/** The Q whose reflectors lie below the diagonal. */
const qOf = (packed: Dense, tau: Dense) => reflectorProduct(triangle(packed, "L", "U"), tau);

/** The tau of each reflector, from the diagonals of T's blocks. */
const tauOf = (t: Dense) => new Dense(t.ncols, 1, (i) => t.get(i % t.nrows, i));

function expectQr(p: Bench, a: Dense, q: Dense, packed: Dense) {
  p.expectOrthonormal(q);
  p.expectClose(q.times(triangle(packed, "U")), a);
}

identity("geqrf orgqr ormqr", "A = Q R", (p) => {
  for (const [m, n] of SHAPES) {
    const [a, k] = [p.random(m, n), Math.min(m, n)];
    const [packed, tau] = [p.matrix(a), p.array(k)];
    p.run("geqrf", m, n, packed, tau);
    const q = qOf(packed.dense, tau.dense);
    expectQr(p, a, q, packed.dense);
    p.expectMultiplies(q, (...args) =>
      p.run("ormqr", ...args.slice(0, 4), k, packed, tau, args[4]),
    );
    p.run("orgqr", m, k, k, packed, tau);
    p.expectClose(block(packed.dense, m, k), block(q, m, k));
  }
});

identity("gelqf orglq ormlq", "A = L Q", (p) => {
  for (const [n, m] of SHAPES) {
    const [a, k] = [p.random(m, n), Math.min(m, n)];
    const [packed, tau] = [p.matrix(a), p.array(k)];
    p.run("gelqf", m, n, packed, tau);
    const q = qOf(packed.dense.adjoint(), tau.dense).adjoint();
    expectQr(p, a.adjoint(), q.adjoint(), packed.dense.adjoint());
    p.expectMultiplies(q, (...args) =>
      p.run("ormlq", ...args.slice(0, 4), k, packed, tau, args[4]),
    );
    p.run("orglq", k, n, k, packed, tau);
    p.expectClose(block(packed.dense, k, n), block(q, k, n));
  }
});

identity("geqp3", "A P = Q R, with marked columns first and then a falling diagonal", (p) => {
  for (const [m, n] of SHAPES.slice(2)) {
    const [a, k] = [p.random(m, n), Math.min(m, n)];
    const [packed, tau, jpvt] = [p.matrix(a), p.array(k), p.integers(n)];
    jpvt.data[3] = 1;
    p.run("geqp3", m, n, packed, jpvt, tau);
    const r = packed.dense;
    expect(jpvt.data[0]).toBe(4);
    expectQr(p, transposed(rowsInOrder(transposed(a), jpvt.data)), qOf(r, tau.dense), r);
    const diagonal = Array.from({ length: k - 1 }, (_, i) => Math.abs(r.get(i + 1, i + 1).re));
    expect(diagonal).toEqual(diagonal.toSorted((x, y) => y - x));
  }
});

identity("tzrzf ormrz", "A = [R 0] Z", (p) => {
  for (const [m, n] of [
    [1, 1],
    [4, 9],
    [36, 47],
  ]) {
    const a = triangle(p.random(m, n), "U");
    const [packed, tau, z] = [p.matrix(a), p.array(m), p.matrix(Dense.identity(n))];
    p.run("tzrzf", m, n, packed, tau);
    const multiply = (...args) =>
      p.run("ormrz", ...args.slice(0, 4), m, n - m, packed, tau, args[4]);
    multiply("L", "N", n, n, z);
    p.expectOrthonormal(z.dense);
    p.expectClose(triangle(block(packed.dense, m, m), "U").times(block(z.dense, m, n)), a);
    p.expectMultiplies(z.dense, multiply);
  }
});

const blocked = (factor, multiply, flip) => (p: Bench) => {
  for (const [[order, breadth], wanted] of combinations(SHAPES, [1, 4, 99])) {
    const [a, k] = [p.random(order, breadth), Math.min(order, breadth)];
    const size = Math.max(1, Math.min(wanted, k));
    const [given, t] = [op(flip, a), p.matrix(size, k)];
    const packed = p.matrix(given);
    p.run(factor, given.nrows, given.ncols, size, packed, t);
    const q = qOf(op(flip, packed.dense), tauOf(t.dense));
    expectQr(p, a, q, op(flip, packed.dense));
    p.expectMultiplies(op(flip, q), (...args) =>
      p.run(multiply, ...args.slice(0, 4), k, size, packed, t, args[4]),
    );
  }
};
identity("geqrt gemqrt", "A = Q R", blocked("geqrt", "gemqrt", "N"));
identity("gelqt gemlqt", "A = L Q", blocked("gelqt", "gemlqt", "C"));

/** I − V T Vᴴ */
const blockReflector = (v: Dense, t: Dense) =>
  Dense.identity(v.nrows).minus(v.times(t).times(v.adjoint()));

identity("geqrt3", "A = (I − V T Vᴴ) R", (p) => {
  for (const [m, n] of [
    [3, 0],
    [1, 1],
    [23, 13],
  ]) {
    const a = p.random(m, n);
    const [packed, t] = [p.matrix(a), p.matrix(n, n)];
    p.run("geqrt3", m, n, packed, t);
    expectQr(
      p,
      a,
      blockReflector(triangle(packed.dense, "L", "U"), triangle(t.dense, "U")),
      packed.dense,
    );
  }
});

identity("tpqrt tpmqrt", "[A; B] = Q R", (p) => {
  for (const [m, k, l, nb] of [
    [9, 7, 0, 3],
    [9, 7, 4, 7],
    [7, 7, 7, 2],
    [3, 7, 2, 4],
  ]) {
    const pentagon = (b) => mapped(b, (i, j) => (i - (m - l) > j ? 0 : b.get(i, j)));
    const [a, b] = [triangle(p.random(k, k), "U"), pentagon(p.random(m, k))];
    const [r, v, t] = [p.matrix(a), p.matrix(b), p.matrix(nb, k)];
    p.run("tpqrt", m, k, l, nb, r, v, t);
    const q = reflectorProduct(stacked(Dense.identity(k), pentagon(v.dense)), tauOf(t.dense));
    expectQr(p, stacked(a, b), q, stacked(r.dense, b));
    // A and B are the two parts of one matrix C, which must not count as an overlap.
    p.expectMultiplies(q, (side, trans, rows, cols, c) => {
      const [ldc] = c.stride;
      const rest = c.data.subarray(k * (side === "L" ? 1 : ldc) * (p.isComplex ? 2 : 1));
      const shape = side === "L" ? [m, cols] : [rows, m];
      p.run("tpmqrt", side, trans, ...shape, k, l, nb, v, t, c, rest, ldc);
    });
  }
});

identity("larfg", "Hᴴ [alpha; x] = [beta; 0]", (p) => {
  for (const [n, incx] of combinations([1, 2, 19], [1, 3])) {
    const whole = p.random(n);
    const x = p.vector(block(whole, n - 1, 1, 1), incx);
    const { alpha, tau } = p.run("larfg", n, p.scalar(whole.re[0], whole.im[0]), x);
    const h = reflectorProduct(stacked(Dense.identity(1), x.dense), new Dense(1, 1, () => tau));
    expectQr(
      p,
      whole,
      h,
      mapped(whole, () => alpha),
    );
  }
});

identity("larft larfb", "form and apply a product of reflectors", (p) => {
  const [n, k] = [11, 4];
  const reversed = (a: Dense) => mapped(a, (i, j) => a.get(a.nrows - 1 - i, a.ncols - 1 - j));
  for (const [direct, storev] of combinations("FB", "CR")) {
    const [forward, tau] = [triangle(p.random(n, k), "L", "U"), times(0.5, p.random(k))];
    const h = reflectorProduct(forward, tau);
    // Backwards, everything is turned through half a circle.
    const turn = direct === "F" ? (a) => a : reversed;
    const [v, t] = [p.matrix(op(storev === "C" ? "N" : "C", turn(forward))), p.matrix(k, k)];
    p.run("larft", direct, storev, n, k, v, p.array(turn(tau)), t);
    p.expectClose(blockReflector(forward, triangle(turn(t.dense), "U")), h);
    p.expectMultiplies(turn(h), (side, trans, rows, cols, c) =>
      p.run("larfb", side, trans, direct, storev, rows, cols, k, v, t, c),
    );
  }
});

/** X minimizes ‖A X − B‖ if the residual is orthogonal to A's columns. */
function expectMinimizes(p: Bench, a: Dense, x: Dense, b: Dense) {
  const gradient = a.adjoint().times(a.times(x).minus(b));
  p.expectNear(
    gradient.norm(),
    0,
    Math.max(a.nrows, a.ncols),
    a.norm() * (b.norm() + a.norm() * x.norm()),
  );
}

/** B with the spare rows that the solution needs, which must not be read. */
const padded = (b: Dense, rows: number) =>
  stacked(b, new Dense(rows - b.nrows, b.ncols, () => NaN));

identity("gels", "gives the least-squares or least-norm solution", (p) => {
  for (const trans of ["N", p.H]) {
    const [tall, b] = [p.random(40, 9), p.random(40, 2)];
    const solve = (a: Dense, rhs: Dense) => {
      const [stored, x] = [op(trans, a), p.matrix(padded(rhs, 40))];
      p.run("gels", trans, stored.nrows, stored.ncols, 2, p.matrix(stored), x);
      return block(x.dense, a.ncols, 2);
    };
    expectMinimizes(p, tall, solve(tall, b), b);
    // The least-norm solution is the one in the row space.
    const least = tall.times(p.random(9, 2));
    p.expectClose(solve(tall.adjoint(), tall.adjoint().times(least)), least);
  }
});

// Between guard pages, as in CI, this also shows that the workspace is long enough.
identity("gelsd", "takes a wide A with padded columns and many right sides", (p) => {
  const [m, n, nrhs] = [81, 171, 179];
  const [a, b] = [p.random(m, n), p.random(m, nrhs)];
  const x = p.matrix(padded(b, n));
  expect(p.run("gelsd", m, n, nrhs, p.matrix(a), x, p.reals(m), 1e-4).rank).toBe(m);
  p.expectClose(a.times(x.dense), b);
});

identity("gelsd", "finds the rank and the least-norm solution", (p) => {
  for (const [m, n, rank] of [
    [9, 6, 3],
    [6, 30, 6],
    [60, 45, 30],
  ]) {
    const a = p.random(m, rank).times(p.random(rank, n));
    const solve = (b: Dense) => {
      const [x, s] = [p.matrix(padded(b, Math.max(m, n))), p.reals(Math.min(m, n))];
      expect(p.run("gelsd", m, n, 2, p.matrix(a), x, s, 1e-4).rank).toBe(rank);
      p.expectNear(Math.hypot(...s.data), Math.hypot(...a.re, ...a.im));
      return block(x.dense, n, 2);
    };
    const [b, least] = [p.random(m, 2), a.adjoint().times(p.random(m, 2))];
    expectMinimizes(p, a, solve(b), b);
    p.expectClose(solve(a.times(least)), least);
  }
});
