// What the `algorithms` setting promises of the factorizations.
import { backendInfo, configure, DMatrix } from "householder";
import * as lapack from "householder/lapack";
import { afterEach, describe, expect, test } from "vitest";
import { PRECISIONS } from "../../routines/catalog.js";
import { backwardErrorRatio, Dense, FLOATS, randomMatrix } from "../support/dense.js";
import { hermitian, weighted } from "../support/problems.js";

const { algorithms } = backendInfo();
afterEach(() => configure({ algorithms }));

describe.each(FLOATS)("in %s", (dtype) => {
  const raw = (name: string) => lapack[PRECISIONS[FLOATS.indexOf(dtype)] + name];
  /** Adding 0 turns -0 into 0. */
  const bits = (a: Dense) => [...a.re, ...a.im].map((x) => x + 0);
  const part = (m, isKept) => bits(weighted(Dense.of(m), (i, j) => Number(isKept(i, j))));

  test.each([1, 3, 4, 16, 40, 150])('"lapack" gives the bits of the routines at order %i', (n) => {
    configure({ algorithms: "lapack" });
    const [a, b] = [randomMatrix(dtype, n, n), randomMatrix(dtype, n, 2, 2)];
    const [factors, x, ipiv] = [a.clone(), b.clone(), new Int32Array(n)];
    raw("getrf")(n, n, factors.data, n, ipiv);
    raw("getrs")("N", n, 2, factors.data, n, ipiv, x.data, n);
    const { l, u } = a.lu();
    expect(part(l, (i, j) => i > j)).toEqual(part(factors, (i, j) => i > j));
    expect(bits(Dense.of(u))).toEqual(part(factors, (i, j) => i <= j));
    expect(a.solve(b).equals(x)).toBe(true);
    raw("getri")(n, factors.data, n, ipiv);
    expect(a.inverse().equals(factors)).toBe(true);

    const definite = hermitian(dtype, n, 2 * n).toMatrix(dtype);
    const root = definite.clone();
    raw("potrf")("L", n, root.data, n);
    expect(bits(Dense.of(definite.cholesky().l))).toEqual(part(root, (i, j) => i >= j));
  });

  test.each([
    ["auto", "lapack"],
    ["lapack", "auto"],
  ] as const)("factors made under %s solve under %s", (first, second) => {
    for (const n of [3, 70]) {
      const b = randomMatrix(dtype, n, 2, 2);
      for (const method of ["lu", "cholesky", "ldl", "qr"]) {
        const a = hermitian(dtype, n, method === "cholesky" ? 2 * n : 0).toMatrix(dtype);
        configure({ algorithms: first });
        const factors = a[method]();
        configure({ algorithms: second });
        const x = Dense.of(factors.solve(b));
        expect(backwardErrorRatio(Dense.of(a), x, Dense.of(b), dtype)).toBeLessThan(30);
      }
    }
  });

  test("the twins agree on both sides of every limit", async () => {
    for (const n of [2, 4, 5, 15, 16, 22, 23, 72, 73]) {
      const [a, b] = [hermitian(dtype, n, 2 * n).toMatrix(dtype), DMatrix.ones(n, 2, { dtype })];
      expect((await a.solveAsync(b)).equals(a.solve(b))).toBe(true);
      expect((await a.inverseAsync()).equals(a.inverse())).toBe(true);
      expect(await a.slogdetAsync()).toEqual(a.slogdet());
      expect((await a.choleskyAsync()).l.equals(a.cholesky().l)).toBe(true);
      expect((await a.lstsqAsync(b)).x.equals(a.lstsq(b).x)).toBe(true);
    }
  });
});
