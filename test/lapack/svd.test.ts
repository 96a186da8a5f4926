import { expect } from "vitest";
import { Dense } from "../support/dense.js";
import { banded, block } from "./support/forms.js";
import { type Bench, combinations, identity, type Stored } from "./support/identity.js";

// Nearly square and far from it, on both sides of the order at which gesdd divides.
const SHAPES = [
  [1, 1],
  [9, 7],
  [7, 9],
  [25, 4],
  [4, 25],
  [34, 30],
];

function expectSvd(p: Bench, a: Dense, u: Dense, s: Stored, vt: Dense) {
  const k = s.data.length;
  p.expectOrthonormal(u);
  p.expectOrthonormal(vt.adjoint());
  p.expectClose(
    block(u, a.nrows, k)
      .times(banded(s.dense))
      .times(block(vt, k, a.ncols)),
    a,
  );
  expect(s.data).toEqual(s.data.map(Math.abs).toSorted().reverse());
}

/** Checks `decompose(a, s, u, vt)`, and then its values against `valuesOnly(a, s)`. */
function expectDriver(p: Bench, [m, n], [jobu, jobvt], decompose, valuesOnly) {
  const [a, k] = [p.random(m, n), Math.min(m, n)];
  const [work, s, alone] = [p.matrix(a), p.reals(k), p.reals(k)];
  const u = jobu === "O" ? null : p.matrix(m, jobu === "A" ? m : k);
  const vt = jobvt === "O" ? null : p.matrix(jobvt === "A" ? n : k, n);
  decompose(work, s, ...(u ? [u] : [null, 1]), ...(vt ? [vt] : [null, 1]));
  expectSvd(p, a, u?.dense ?? block(work.dense, m, k), s, vt?.dense ?? block(work.dense, k, n));
  valuesOnly(p.matrix(a), alone, null, 1, null, 1);
  p.expectClose(alone.dense, s.dense);
}

identity("gesvd", "A = U Σ Vᴴ", (p) => {
  for (const [shape, jobs] of combinations(SHAPES, ["AA", "SS", "OS", "AO"])) {
    const driver =
      (letters) =>
      (...arrays) =>
        p.run("gesvd", ...letters, ...shape, ...arrays);
    expectDriver(p, shape, jobs, driver(jobs), driver("NN"));
  }
});

identity("gesdd", "A = U Σ Vᴴ", (p) => {
  for (const [[m, n], jobz] of combinations(SHAPES, "ASO")) {
    const driver =
      (letter) =>
      (...arrays) =>
        p.run("gesdd", letter, m, n, ...arrays);
    const jobs = jobz !== "O" ? jobz + jobz : m >= n ? "OS" : "SO";
    expectDriver(p, [m, n], jobs, driver(jobz), driver("N"));
  }
});

const bidiagonal = (uplo, d: Dense, e: Dense) =>
  uplo === "U" ? banded(d, undefined, e) : banded(d, e);

identity("gebrd orgbr ormbr", "A = Q B Pᴴ", (p) => {
  for (const [m, n] of [...SHAPES, [40, 37]]) {
    const [a, k] = [p.random(m, n), Math.min(m, n)];
    const [packed, d, e, tauq, taup] = [
      p.matrix(a),
      p.reals(k),
      p.reals(k - 1),
      p.array(k),
      p.array(k),
    ];
    p.run("gebrd", m, n, packed, d, e, tauq, taup);
    const reflectors = packed.dense;
    const element = (i, j) => (i < m && j < n ? reflectors.get(i, j) : 0);
    const [q, ph] = [m, n].map((order) => p.matrix(new Dense(order, order, element)));
    p.run("orgbr", "Q", m, m, n, q, tauq);
    p.run("orgbr", "P", n, n, m, ph, taup);
    p.expectOrthonormal(q.dense);
    p.expectOrthonormal(ph.dense);
    const b = bidiagonal(m >= n ? "U" : "L", d.dense, e.dense);
    p.expectClose(
      block(q.dense, m, k)
        .times(b)
        .times(block(ph.dense, k, n)),
      a,
    );
    p.expectMultiplies(q.dense, (...args) =>
      p.run("ormbr", "Q", ...args.slice(0, 4), n, packed, tauq, args[4]),
    );
    p.expectMultiplies(ph.dense.adjoint(), (...args) =>
      p.run("ormbr", "P", ...args.slice(0, 4), m, packed, taup, args[4]),
    );
  }
});

identity("bdsqr", "B = U Σ Vᴴ", (p) => {
  for (const [uplo, n] of combinations("UL", [1, 6, 40])) {
    const [d, e, c] = [p.random(n, 1, false), p.random(n - 1, 1, false), p.random(n, 2)];
    const [u, vt, rotated] = [Dense.identity(n), Dense.identity(n), c].map((x) => p.matrix(x));
    const [b, s, alone] = [bidiagonal(uplo, d, e), p.reals(d), p.reals(d)];
    p.run("bdsqr", uplo, n, n, n, 2, s, p.reals(e), vt, u, rotated);
    expectSvd(p, b, u.dense, s, vt.dense);
    p.expectClose(u.dense.times(rotated.dense), c);
    p.run("bdsqr", uplo, n, 0, 0, 0, alone, p.reals(e), null, 1, null, 1, null, 1);
    p.expectClose(alone.dense, s.dense);
  }
});
