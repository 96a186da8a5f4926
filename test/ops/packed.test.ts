import { DMatrix } from "householder";
import { expect, test } from "vitest";

// Small dyadic values add exactly in any order, so the two layouts must agree to the bit.
const PALETTES = [
  [-3, 0.5, 2, 7, -1.25],
  [0, -0, -1],
  [0, -0, 1],
  [1, 2, 3, 4, 5, Infinity, -Infinity, NaN],
  [-Infinity],
];

const CALLS = [
  (a) => [a.sum(), a.mean(), a.min(), a.max(), a.argmin(), a.argmax()],
  (a) => [a.sum("rows"), a.sum("cols"), a.selectRows([a.nrows - 1, 0, 0])].map((m) => [...m.data]),
  (a) => [a.sub(a.exped()), a.div(3), a.sined(), a.cosed(), a.neg()].map((m) => [...m.data]),
];

test.each([
  [1, 1],
  [2, 2],
  [1, 7],
  [3, 3],
  [5, 6],
  [32, 16],
  [27, 19],
])("a packed %i×%i matrix gives what a strided one does", (m, n) => {
  for (const palette of PALETTES) {
    for (let seed = 1; seed <= 4; seed++) {
      const picks = DMatrix.fromUniformRandom(0, palette.length, m + 1, n, { seed });
      const tall = DMatrix.fromFn(m + 1, n, (i, j) => palette[Math.floor(picks.get(i, j))]);
      const strided = tall.rows(1, m);
      const packed = DMatrix.fromFn(m, n, (i, j) => tall.get(i + 1, j));
      for (const call of CALLS) expect(call(packed)).toEqual(call(strided));
    }
  }
});
