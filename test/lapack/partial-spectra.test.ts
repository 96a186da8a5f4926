import { expect } from "vitest";
import { Dense } from "../support/dense.js";
import { banded, block, mirrored, onlyTriangle } from "./support/forms.js";
import { type Bench, combinations, identity } from "./support/identity.js";

/** Each kind of range for sorted values, with the places that it should give. */
function rangesOf(values: number[]) {
  const n = values.length;
  const middle = (values[0] + values[n - 1]) / 2 + (n > 1 ? 0 : -1);
  const above = values.map((value) => value > middle);
  return [
    { args: ["A", 0, 0, 0, 0], first: 0, count: n },
    { args: ["I", 0, 0, 1, 1], first: 0, count: 1 },
    { args: ["I", 0, 0, Math.min(n, 2), n], first: Math.min(n, 2) - 1, count: Math.max(1, n - 1) },
    {
      args: ["V", middle, Infinity, 0, 0],
      first: above.indexOf(true),
      count: above.filter(Boolean).length,
    },
    { args: ["V", 1e30, 2e30, 0, 0], first: 0, count: 0 },
  ];
}

function checkSyevr(p: Bench, a: Dense, uplo: string) {
  const n = a.nrows;
  const all = p.reals(n);
  p.run("syev", "N", uplo, n, p.matrix(a), all);
  for (const [jobz, { args, first, count }] of combinations("NV", rangesOf([...all.data]))) {
    const [range, ...bounds] = args;
    const [w, z] = [p.reals(n), p.matrix(n, n)];
    const given = p.matrix(onlyTriangle(a, uplo));
    const { m } = p.run(
      "syevr",
      jobz,
      range,
      uplo,
      n,
      given,
      ...bounds,
      0,
      w,
      z,
      p.integers(2 * n),
    );
    expect(m).toBe(count);
    for (let i = 0; i < m; i++) p.expectNear(w.data[i], all.data[first + i], n, a.norm());
    if (jobz === "N") continue;
    const v = block(z.dense, n, m);
    p.expectOrthonormal(v);
    p.expectSolves(a, v, v.times(banded(block(w.dense, m, 1))));
  }
}

identity("syevr", "A Z = Z Λ for the chosen eigenvalues", (p) => {
  for (const [uplo, n] of combinations("UL", [1, 3, 12])) {
    checkSyevr(p, mirrored(p.random(n, n), uplo), uplo);
  }
  // The eigenvalue of greater magnitude is the lesser one, which some versions put last.
  checkSyevr(p, new Dense(2, 2, (i, j) => (i === j ? 2 * i - 3 : 0.5)), "L");
  checkSyevr(p, mirrored(p.random(5, 5), "L").scaled(2 ** -100), "L");
});

identity("gesvdx", "A V = U Σ for the chosen singular values", (p) => {
  const deficient = new Dense(5, 4, (i, j) => (i === j && i < 2 ? 1 : 0));
  for (const a of [p.random(1, 1), p.random(9, 4), p.random(4, 9), deficient]) {
    const { nrows: m, ncols: n } = a;
    const k = Math.min(m, n);
    const all = p.reals(k);
    p.run("gesvd", "N", "N", m, n, p.matrix(a), all, null, 1, null, 1);
    for (const [job, { args, first, count }] of combinations("NV", rangesOf([...all.data]))) {
      const [range, ...bounds] = args;
      const [s, u, vt] = [p.reals(k), p.matrix(m, k), p.matrix(k, n)];
      const { ns } = p.run("gesvdx", job, job, range, m, n, p.matrix(a), ...bounds, s, u, vt);
      expect(ns).toBe(count);
      for (let i = 0; i < ns; i++) p.expectNear(s.data[i], all.data[first + i], k, a.norm());
      if (job === "N") continue;
      const [left, right] = [block(u.dense, m, ns), block(vt.dense, ns, n).adjoint()];
      for (const vectors of [left, right]) p.expectOrthonormal(vectors);
      p.expectSolves(a, right, left.times(banded(block(s.dense, ns, 1))));
    }
  }
});
