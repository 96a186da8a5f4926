import { ArgumentError } from "householder";
import { dgees } from "householder/lapack";
import { expect, test } from "vitest";
import { Dense } from "../support/dense.js";
import { banded, block, hessenberg, mapped, op } from "./support/forms.js";
import { type Bench, combinations, identity } from "./support/identity.js";
import { kind, spectrum, valuesOf, vectorsOf } from "./support/spectra.js";

const ORDERS = [1, 7, 40];

function expectEigenvectors(p: Bench, a: Dense, w: Dense, left: Dense, right: Dense) {
  const [u, v] = [vectorsOf(p, left, w), vectorsOf(p, right, w)];
  p.expectSolves(a, v, v.times(banded(w)));
  p.expectSolves(a.adjoint(), u, u.times(banded(w).adjoint()));
  for (let j = 0; j < a.ncols; j++) {
    expect(
      Math.min(block(u, a.nrows, 1, 0, j).norm(), block(v, a.nrows, 1, 0, j).norm()),
    ).toBeGreaterThan(0.5);
  }
}

function expectSchur(p: Bench, a: Dense, q: Dense, t: Dense, w?: Dense) {
  p.expectOrthonormal(q);
  p.expectClose(q.times(t).times(q.adjoint()), a);
  if (!w) return;
  // Only a real matrix's conjugate pairs have an entry below the diagonal.
  const form = mapped(t, (i, j) =>
    i <= j || (!p.isComplex && i === j + 1 && w.im[j] > 0) ? t.get(i, j) : 0,
  );
  expect(t.minus(form).norm()).toBe(0);
  expect(w.re).toEqual(w.re.map((_, i) => t.get(i, i).re));
}

function schurOf(p: Bench, a: Dense, sort = "N", select = null) {
  const n = a.nrows;
  const [t, q, w] = [p.matrix(a), p.matrix(n, n), spectrum(p, n)];
  const { sdim } = p.run(`gees${kind(p)}`, "V", sort, select, n, t, ...w, q);
  return { t, q, w: valuesOf(w), sdim };
}

function geev(p: Bench) {
  for (const n of ORDERS) {
    const a = p.random(n, n);
    const [w, alone, vl, vr] = [spectrum(p, n), spectrum(p, n), p.matrix(n, n), p.matrix(n, n)];
    p.run(`geev${kind(p)}`, "V", "V", n, p.matrix(a), ...w, vl, vr);
    expectEigenvectors(p, a, valuesOf(w), vl.dense, vr.dense);
    p.run(`geev${kind(p)}`, "N", "N", n, p.matrix(a), ...alone, null, 1, null, 1);
    const realParts = (arrays) => new Dense(n, 1, (i) => valuesOf(arrays).re.toSorted()[i]);
    p.expectClose(realParts(alone), realParts(w));
  }
}
identity("geevReal", "finds left and right eigenvectors", geev);
identity("geevComplex", "finds left and right eigenvectors", geev);

function gees(p: Bench) {
  for (const n of ORDERS) {
    const a = p.random(n, n);
    const plain = schurOf(p, a);
    expectSchur(p, a, plain.q.dense, plain.t.dense, plain.w);
    expect(plain.sdim).toBe(0);

    const { t, q, w, sdim } = schurOf(p, a, "S", (value) => (value.re ?? value) < 0);
    expectSchur(p, a, q.dense, t.dense, w);
    expect(Array.from(w.re, (re) => re < 0)).toEqual(Array.from(w.re, (_, i) => i < sdim));

    const [moved, values] = [p.integers(n), spectrum(p, n)];
    moved.data[n - 1] = 5;
    const { m, s, sep } = p.run(`trsen${kind(p)}`, "B", "V", moved, n, t, q, ...values);
    expectSchur(p, a, q.dense, t.dense, valuesOf(values));
    expect(m).toBe(p.isComplex || w.im[n - 1] === 0 ? 1 : 2);
    expect(s > 0 && s <= 1 && sep > 0).toBe(true);
    p.expectNear(valuesOf(values).re[0], w.re[n - 1], n, a.norm());
  }
}
identity("geesReal trsenReal", "A = Q T Qᴴ, with chosen eigenvalues first", gees);
identity("geesComplex trsenComplex", "A = Q T Qᴴ, with chosen eigenvalues first", gees);

test("dgees selects both of a conjugate pair, and refuses a bad sort or select at once", () => {
  const a = Float64Array.of(3, 0, 0, 1, 0, -1, 1, 1, 0);
  const [wr, wi] = [new Float64Array(3), new Float64Array(3)];
  const run = (sort, select) => dgees("N", sort, select, 3, a, 3, wr, wi, null, 1);
  expect(() => run("X", null)).toThrow(/^dgees: sort must/);
  expect(() => run("S", null)).toThrow(/^dgees: select must/);
  expect(() => run("N", 1)).toThrow(ArgumentError);
  expect(wr).toEqual(new Float64Array(3));
  expect(run("s", (_, im) => im < 0)).toEqual({ info: 0, sdim: 2 });
  expect([...wi].map(Math.sign)).toEqual([1, -1, 0]);
});

function hseqr(p: Bench) {
  // The aggressive deflation of laqr0 starts above order 75.
  for (const n of [1, 7, 80]) {
    const h = hessenberg(p.random(n, n));
    const [t, z, w] = [p.matrix(h), p.matrix(n, n), spectrum(p, n)];
    p.run(`hseqr${kind(p)}`, "S", "I", n, 1, n, t, ...w, z);
    expectSchur(p, h, z.dense, t.dense, valuesOf(w));
  }
}
identity("hseqrReal", "H = Z T Zᴴ", hseqr);
identity("hseqrComplex", "H = Z T Zᴴ", hseqr);

identity("trevc3", "finds the eigenvectors of T, or of Q T Qᴴ", (p) => {
  for (const [howmny, n] of combinations("AB", ORDERS)) {
    const a = p.random(n, n);
    const { t, q, w } = schurOf(p, a);
    const [vl, vr] = [p.matrix(q.dense), p.matrix(q.dense)];
    expect(p.run("trevc3", "B", howmny, n, t, vl, vr).m).toBe(n);
    expectEigenvectors(p, howmny === "A" ? t.dense : a, w, vl.dense, vr.dense);
  }
});

identity("gehrd orghr ormhr", "A = Q H Qᴴ", (p) => {
  for (const [n, ilo, ihi] of [
    [1, 1, 1],
    [9, 3, 7],
    [40, 1, 40],
  ]) {
    const full = p.random(n, n);
    const a = mapped(full, (i, j) => (i > j && (j + 1 < ilo || i >= ihi) ? 0 : full.get(i, j)));
    const [packed, tau] = [p.matrix(a), p.array(n - 1)];
    p.run("gehrd", n, ilo, ihi, packed, tau);
    const q = p.matrix(packed.dense);
    p.run("orghr", n, ilo, ihi, q, tau);
    expectSchur(p, a, q.dense, hessenberg(packed.dense));
    p.expectMultiplies(q.dense, (...args) =>
      p.run("ormhr", ...args.slice(0, 4), ilo, ihi, packed, tau, args[4]),
    );
  }
});

identity(
  "gebal gebak",
  "are an exact similarity that isolates eigenvalues and evens the scale",
  (p) => {
    const n = 6;
    const a = new Dense(n, n, (i, j) =>
      (i === 2 || j === 4) && i !== j ? 0 : p.scalar((1 + i + j) * 64 ** (i - j), i),
    );
    for (const job of "NPSB") {
      const [balanced, scale] = [p.matrix(a), p.reals(n)];
      const { ilo, ihi } = p.run("gebal", job, n, balanced, scale);
      expect([ilo, ihi]).toEqual("PB".includes(job) ? [2, n - 1] : [1, n]);
      const [right, left] = [p.matrix(Dense.identity(n)), p.matrix(Dense.identity(n))];
      p.run("gebak", job, "R", n, ilo, ihi, scale, n, right);
      p.run("gebak", job, "L", n, ilo, ihi, scale, n, left);
      expect(left.dense.adjoint().times(a).times(right.dense).minus(balanced.dense).norm()).toBe(0);
      if (job === "S") expect(balanced.dense.norm()).toBeLessThan(a.norm() / 100);
    }
  },
);

identity("trsyl", "op(A) X ± X op(B) = scale C", (p) => {
  const [m, n] = [9, 6];
  const [a, b] = [m, n].map((order) => schurOf(p, p.random(order, order)).t);
  for (const [trana, tranb, isgn] of combinations("NC", "NC", [1, -1])) {
    const c = p.random(m, n);
    const x = p.matrix(c);
    const { scale } = p.run("trsyl", trana, tranb, isgn, m, n, a, b, x);
    const sum = op(trana, a.dense)
      .times(x.dense)
      .plus(x.dense.times(op(tranb, b.dense)), isgn);
    expect(scale).toBe(1);
    p.expectNear(sum.minus(c).norm(), 0, 1, (a.dense.norm() + b.dense.norm()) * x.dense.norm());
  }
});
