import { expect } from "vitest";
import { Dense } from "../support/dense.js";
import { banded, dominant, mirrored, onlyTriangle, triangle } from "./support/forms.js";
import { type Bench, combinations, identity, type Stored } from "./support/identity.js";

// Divide and conquer starts above order 25.
const ORDERS = [1, 6, 45];

function expectEigensystem(p: Bench, a: Dense, w: Stored, v: Dense) {
  p.expectOrthonormal(v);
  p.expectClose(v.times(banded(w.dense)).times(v.adjoint()), a);
  expect(w.data).toEqual(w.data.toSorted());
}

identity("syev syevd", "A = V Λ Vᴴ", (p) => {
  for (const [step, uplo, n] of combinations(["syev", "syevd"], "UL", [0, ...ORDERS])) {
    const a = mirrored(p.random(n, n), uplo);
    const [v, w, alone] = [p.matrix(onlyTriangle(a, uplo)), p.reals(n), p.reals(n)];
    p.run(step, "N", uplo, n, p.matrix(v.dense), alone);
    p.run(step, "V", uplo, n, v, w);
    expectEigensystem(p, a, w, v.dense);
    p.expectClose(alone.dense, w.dense);
  }
});

identity("sygvd sygst", "solve and reduce each kind of generalized problem", (p) => {
  for (const [itype, uplo, n] of combinations([1, 2, 3], "UL", ORDERS)) {
    const [a, b] = [mirrored(p.random(n, n), uplo), dominant(mirrored(p.random(n, n), uplo))];
    const [vectors, reduced, factor] = [a, a, b].map((x) => p.matrix(onlyTriangle(x, uplo)));
    const w = p.reals(n);
    p.run("sygvd", itype, "V", uplo, n, vectors, factor, w);
    const [v, scaled] = [vectors.dense, vectors.dense.times(banded(w.dense))];
    if (itype === 1) p.expectSolves(a, v, b.times(scaled));
    else p.expectSolves(itype === 2 ? a.times(b) : b.times(a), v, scaled);
    const l = uplo === "L" ? triangle(factor.dense, "L") : triangle(factor.dense, "U").adjoint();
    if (itype === 3) p.expectClose(v.times(v.adjoint()), b);
    else p.expectOrthonormal(l.adjoint().times(v));

    p.run("sygst", itype, uplo, n, reduced, factor);
    const c = mirrored(reduced.dense, uplo);
    if (itype === 1) p.expectClose(l.times(c).times(l.adjoint()), a);
    else p.expectClose(c, l.adjoint().times(a).times(l));
  }
  const [a, b] = [1, -1].map((sign) => p.matrix(Dense.identity(2).scaled(sign)));
  expect(p.attempt("sygvd", 1, "V", "L", 2, a, b, p.reals(2))).toEqual({ info: 3 });
});

identity("sytrd orgtr ormtr", "A = Q T Qᴴ", (p) => {
  for (const [uplo, n] of combinations("UL", ORDERS)) {
    const a = mirrored(p.random(n, n), uplo);
    const [packed, d, e, tau] = [
      p.matrix(onlyTriangle(a, uplo)),
      p.reals(n),
      p.reals(n - 1),
      p.array(n - 1),
    ];
    p.run("sytrd", uplo, n, packed, d, e, tau);
    const q = p.matrix(packed.dense);
    p.run("orgtr", uplo, n, q, tau);
    p.expectOrthonormal(q.dense);
    p.expectClose(q.dense.times(banded(d.dense, e.dense, e.dense)).times(q.dense.adjoint()), a);
    p.expectMultiplies(q.dense, (side, trans, rows, cols, c) =>
      p.run("ormtr", side, uplo, trans, rows, cols, packed, tau, c),
    );
  }
});

identity("steqr stedc sterf", "T = Z Λ Zᴴ", (p) => {
  for (const [step, n] of combinations(["steqr", "stedc"], ORDERS)) {
    const [d, e] = [p.random(n, 1, false), p.random(n - 1, 1, false)];
    const [t, w, z] = [banded(d, e, e), p.reals(d), p.matrix(n, n)];
    p.run(step, "I", n, w, p.reals(e), z);
    expectEigensystem(p, t, w, z.dense);

    const q = z.dense;
    p.run(step, "V", n, p.reals(d), p.reals(e), z);
    expectEigensystem(p, q.times(t).times(q.adjoint()), w, z.dense);

    const [alone, rootFree] = [p.reals(d), p.reals(d)];
    p.run(step, "N", n, alone, p.reals(e), null, 1);
    p.expectClose(alone.dense, w.dense);
    if (p.isComplex) continue;
    p.run("sterf", n, rootFree, p.reals(e));
    p.expectClose(rootFree.dense, w.dense);
  }
});
