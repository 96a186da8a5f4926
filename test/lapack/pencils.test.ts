import { ArgumentError } from "householder";
import { dgges, ztgsen } from "householder/lapack";
import { expect, test } from "vitest";
import type { Dense } from "../support/dense.js";
import { banded, block, triangle } from "./support/forms.js";
import { type Bench, identity } from "./support/identity.js";
import { kind, spectrum, valuesOf, vectorsOf } from "./support/spectra.js";

// The blocked drivers leave the plain iteration above order 75.
const ORDERS = { "": [1, 7, 20], 3: [2, 80] };

function ggev(p: Bench, suffix: "" | "3") {
  for (const n of ORDERS[suffix]) {
    const [a, b] = [p.random(n, n), p.random(n, n)];
    const [alpha, beta, vl, vr] = [spectrum(p, n), p.array(n), p.matrix(n, n), p.matrix(n, n)];
    for (const { data } of suffix ? [...alpha, beta] : []) data.fill(0);
    const step = `ggev${suffix}${kind(p)}`;
    p.run(step, "V", "V", n, p.matrix(a), p.matrix(b), ...alpha, beta, vl, vr);
    const [top, bottom] = [banded(valuesOf(alpha)), banded(beta.dense)];
    const [u, v] = [vl, vr].map(({ dense }) => vectorsOf(p, dense, valuesOf(alpha)));
    p.expectSolves(a, v.times(bottom), b.times(v).times(top));
    p.expectSolves(a.adjoint(), u.times(bottom), b.adjoint().times(u).times(top.adjoint()));
    expect(Math.min(block(u, n, 1).norm(), block(v, n, 1).norm())).toBeGreaterThan(0.5);
  }
}
identity("ggevReal", "β A v = α B v", (p) => ggev(p, ""));
identity("ggevComplex", "β A v = α B v", (p) => ggev(p, ""));
identity("ggev3Real", "β A v = α B v", (p) => ggev(p, "3"));
identity("ggev3Complex", "β A v = α B v", (p) => ggev(p, "3"));

/** A random pencil, the arrays of its form in the routines' order, and the check of that form. */
function problem(p: Bench, n: number) {
  const [a, b] = [p.random(n, n), p.random(n, n)];
  const [s, t, q, z] = [p.matrix(a), p.matrix(b), p.matrix(n, n), p.matrix(n, n)];
  const [alpha, beta] = [spectrum(p, n), p.array(n)];
  const rebuilt = (m: Dense) => q.dense.times(m).times(z.dense.adjoint());
  function check() {
    for (const { dense } of [q, z]) p.expectOrthonormal(dense);
    p.expectClose(rebuilt(s.dense), a);
    p.expectClose(rebuilt(triangle(t.dense, "U")), b);
    return Array.from(valuesOf(alpha).re, (re, i) => re * beta.dense.re[i] < 0);
  }
  return { arrays: [s, t, ...alpha, beta, q, z], check };
}

function gges(p: Bench) {
  for (const n of ORDERS[""]) {
    const { arrays, check } = problem(p, n);
    const isLeft = (...parts) => (parts[0].re ?? parts[0]) * (parts[2] ?? parts[1].re) < 0;
    const { sdim } = p.run(`gges${kind(p)}`, "V", "V", "S", isLeft, n, ...arrays);
    const sides = check();
    expect(sides).toEqual(sides.map((_, i) => i < sdim));

    for (let ijob = 0; ijob <= (kind(p) === "Real" ? 5 : 2); ijob++) {
      const before = check();
      const [selection, dif] = [
        p.integers(before.map((side) => +(side !== before[0]))),
        p.reals(2),
      ];
      const { m, pl } = p.run(`tgsen${kind(p)}`, ijob, 1, 1, selection, n, ...arrays, dif);
      expect(check()).toEqual(before.map((_, i) => (i < m ? !before[0] : before[0])));
      if ([1, 4, 5].includes(ijob)) expect(pl > 0 && pl <= 1).toBe(true);
      if (ijob >= 2) expect(Math.min(...dif.data)).toBeGreaterThan(0);
    }
  }
}
identity("ggesReal tgsenReal", "A = Q S Zᴴ and B = Q T Zᴴ, in a chosen order", gges);
identity("ggesComplex tgsenComplex", "A = Q S Zᴴ and B = Q T Zᴴ, in a chosen order", gges);

function gges3(p: Bench) {
  for (const n of ORDERS[3]) {
    const { arrays, check } = problem(p, n);
    for (const { data } of arrays.slice(2, -2)) data.fill(0);
    p.run(`gges3${kind(p)}`, "V", "V", n, ...arrays);
    check();
  }
}
identity("gges3Real", "A = Q S Zᴴ and B = Q T Zᴴ", gges3);
identity("gges3Complex", "A = Q S Zᴴ and B = Q T Zᴴ", gges3);

test("dgges selects both of a conjugate pair, and refuses a bad sort or selctg at once", () => {
  const a = Float64Array.of(3, 0, 0, 1, 0, -1, 1, 1, 0);
  const b = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);
  const [re, im, beta] = [0, 1, 2].map(() => new Float64Array(3));
  const run = (sort, selctg) =>
    dgges("N", "N", sort, selctg, 3, a, 3, b, 3, re, im, beta, null, 1, null, 1);
  expect(() => run("X", null)).toThrow(/^dgges: sort must/);
  expect(() => run("S", null)).toThrow(/^dgges: selctg must/);
  expect(() => run("N", 1)).toThrow(ArgumentError);
  expect(beta).toEqual(new Float64Array(3));
  expect(run("s", (_, alphai) => alphai < 0)).toEqual({ info: 0, sdim: 2 });
  expect([...im].map(Math.sign)).toEqual([1, -1, 0]);
});

test("ztgsen refuses the estimate for which LAPACK reads past B", () => {
  const [a, b] = [0, 1].map(() => Float64Array.of(1, 0));
  const [alpha, beta, dif] = [0, 1, 2].map(() => new Float64Array(2));
  const run = (ijob) =>
    ztgsen(ijob, 0, 0, Int32Array.of(1), 1, a, 1, b, 1, alpha, beta, null, 1, null, 1, dif);
  expect(run(2).m).toBe(1);
  expect(() => run(3)).toThrow(/^ztgsen: ijob must/);
});
