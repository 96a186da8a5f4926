import { expect } from "vitest";
import { op, times } from "../lapack/support/forms.js";
import { type Bench, combinations, identity } from "../lapack/support/identity.js";
import { Dense } from "../support/dense.js";

const SIZES = [0, 1, 7, 67];
const INCREMENTS = [1, 3, -1, -2];

function forPairs(p: Bench, body) {
  for (const [n, incx, incy] of combinations(SIZES, INCREMENTS, INCREMENTS)) {
    const [x, y] = [p.random(n), p.random(n)];
    body(n, x, y, p.vector(x, incx), p.vector(y, incy));
  }
}

function forVectors(p: Bench, body) {
  for (const [n, incx] of combinations(SIZES, INCREMENTS)) {
    const x = p.random(n);
    body(n, x, p.vector(x, incx), incx);
  }
}

identity("axpy", "adds a multiple", (p) =>
  forPairs(p, (n, x, y, sx, sy) => {
    p.run("axpy", n, p.scalar(0.5, 2), sx, sy);
    p.expectClose(sy.dense, y.plus(times(p.scalar(0.5, 2), x)));
  }),
);

identity("copy swap", "move elements exactly", (p) =>
  forPairs(p, (n, x, y, sx, sy) => {
    p.run("swap", n, sx, sy);
    expect([sx.dense, sy.dense]).toEqual([y, x]);
    p.run("copy", n, sx, sy);
    expect([sx.dense, sy.dense]).toEqual([y, y]);
  }),
);

const scales = (step, factorOf) => (p: Bench) =>
  forVectors(p, (n, x, sx, incx) => {
    p.run(step, n, factorOf(p), sx);
    p.expectClose(sx.dense, incx < 0 ? x : times(factorOf(p), x));
  });
identity(
  "scal",
  "scales, unless incx is negative",
  scales("scal", (p) => p.scalar(3, -1)),
);
identity(
  "scalByReal",
  "scales, unless incx is negative",
  scales("scalByReal", () => 3),
);

const multiplies = (step, trans) => (p: Bench) =>
  forPairs(p, (n, x, y, sx, sy) => {
    const product = new Dense(1, 1, () => p.run(step, n, sx, sy));
    p.expectNear(product.minus(op(trans, x).times(y)).norm(), 0, 1, n);
  });
identity("dot", "conjugates x", multiplies("dot", "C"));
identity("dotu", "does not conjugate", multiplies("dotu", "T"));

identity("nrm2 asum iamax", "measure x", (p) =>
  forVectors(p, (n, x, sx, incx) => {
    const sizes = Array.from(x.re, (re: number, i) => Math.abs(re) + Math.abs(x.im[i]));
    p.expectNear(p.run("nrm2", n, sx), Math.hypot(...x.re, ...x.im));
    p.expectNear(p.run("asum", n, sx), incx < 0 ? 0 : sizes.reduce((a, b) => a + b, 0));
    expect(p.run("iamax", n, sx)).toBe(incx < 0 ? 0 : sizes.indexOf(Math.max(...sizes)) + 1);
  }),
);

const rotates = (step, sine, conjugate) => (p: Bench) =>
  forPairs(p, (n, x, y, sx, sy) => {
    p.run(step, n, sx, sy, 0.5, sine);
    p.expectClose(sx.dense, x.scaled(0.5).plus(times(sine, y)));
    p.expectClose(sy.dense, y.scaled(0.5).minus(times(conjugate, x)));
  });
identity("rot", "rotates", rotates("rot", 0.75, 0.75));
identity(
  "rotComplex",
  "rotates",
  rotates("rotComplex", { re: 0.25, im: 0.75 }, { re: 0.25, im: -0.75 }),
);
