import { expect } from "vitest";
import { Dense } from "../support/dense.js";
import {
  mapped,
  mirrored,
  onlyTriangle,
  orderAfter,
  rowsInOrder,
  triangle,
} from "./support/forms.js";
import { type Bench, combinations, identity } from "./support/identity.js";

const SHAPES = [
  [0, 3],
  [5, 8],
  [8, 5],
];

function expectNorms(p: Bench, a: Dense, normOf) {
  const largest = Math.max(0, ...a.re.map((re, i) => Math.hypot(re, a.im[i])));
  const frobenius = Math.hypot(...a.re, ...a.im);
  const norms = {
    M: largest,
    1: a.norm(),
    O: a.norm(),
    I: a.adjoint().norm(),
    F: frobenius,
    E: frobenius,
  };
  for (const [norm, expected] of Object.entries(norms)) p.expectNear(normOf(norm), expected);
}

identity("lange lantr", "give each norm", (p) => {
  for (const [[m, n], uplo, diag] of combinations(SHAPES, "UL", "NU")) {
    const a = p.random(m, n);
    const part = p.matrix(onlyTriangle(a, uplo, diag));
    expectNorms(p, a, (norm) => p.run("lange", norm, m, n, p.matrix(a)));
    expectNorms(p, triangle(a, uplo, diag), (norm) => p.run("lantr", norm, uplo, diag, m, n, part));
  }
});

const readsTriangle = (step, trans) => (p: Bench) => {
  for (const uplo of "UL") {
    const a = mirrored(p.random(6, 6), uplo, trans);
    expectNorms(p, a, (norm) => p.run(step, norm, uplo, 6, p.matrix(onlyTriangle(a, uplo))));
  }
};
identity("lansy", "gives each norm", readsTriangle("lansy", "C"));
identity("lansyUnconjugated", "gives each norm", readsTriangle("lansyUnconjugated", "T"));

const isIn = (part, i, j) => ({ U: i <= j, L: i >= j, H: i <= j + 1 })[part] ?? true;

identity("lacpy laset", "write their part and no more", (p) => {
  for (const [[m, n], uplo] of combinations(SHAPES, "ULAG")) {
    const [a, b] = [p.random(m, n), p.random(m, n)];
    const [stored, alpha, beta] = [p.matrix(b), p.scalar(2, 3), p.scalar(4, 5)];
    const written = (element) =>
      mapped(b, (i, j) => (isIn(uplo, i, j) ? element(i, j) : b.get(i, j)));
    p.run("lacpy", uplo, m, n, p.matrix(a), stored);
    expect(stored.dense).toEqual(written((i, j) => a.get(i, j)));
    p.run("laset", uplo, m, n, alpha, beta, stored);
    expect(stored.dense).toEqual(written((i, j) => (i === j ? beta : alpha)));
  }
});

identity("lascl", "scales its part", (p) => {
  for (const [[m, n], type] of combinations(SHAPES, "GULH")) {
    const a = p.random(m, n);
    const [stored, scaled] = [p.matrix(a), a.scaled(1.5)];
    p.run("lascl", type, 0, 0, 2, 3, m, n, stored);
    p.expectClose(
      stored.dense,
      mapped(a, (i, j) => (isIn(type, i, j) ? scaled : a).get(i, j)),
    );
  }
});

identity("laswp", "swaps rows forwards and backwards", (p) => {
  const ipiv = [3, 7, 3, 1, 7, 6, 2];
  for (const [k1, k2, incx] of combinations([1, 2, 4], [0, 4, 7], [1, -1])) {
    const a = p.random(7, 5);
    const stored = p.matrix(a);
    p.run("laswp", 7, 5, stored, k1, k2, p.integers(ipiv), incx);
    const swaps = ipiv.map((other, i) => [i + 1, other]).slice(k1 - 1, k2);
    expect(stored.dense).toEqual(rowsInOrder(a, orderAfter(7, incx > 0 ? swaps : swaps.reverse())));
  }
});
