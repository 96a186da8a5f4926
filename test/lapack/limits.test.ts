// Arguments at the edge of what BLAS and LAPACK survive. The large arrays are never touched, so they
// take no memory.
import { ArgumentError, LimitError } from "householder";
import * as blas from "householder/blas";
import * as lapack from "householder/lapack";
import { expect, test } from "vitest";

const LARGEST = 2 ** 31 - 1;
const doubles = (length: number) => new Float64Array(length);

test("a stride that is never taken may be as large as an integer", () => {
  const [a, s, vt] = [Float64Array.of(3, 0, 4), doubles(1), doubles(1)];
  expect(lapack.dgesvd("O", "S", 3, 1, a, LARGEST, s, null, 1, vt, LARGEST)).toEqual({ info: 0 });
  expect(s[0]).toBe(5);
  const x = Float64Array.of(1, 2);
  expect(blas.zdotc(1, x, -LARGEST, x, LARGEST)).toEqual({ re: 5, im: 0 });
});

test("sizes that would overflow inside the routine get a LimitError", () => {
  const big = new Float32Array(2 ** 31 + 2);
  const [none, few] = [new Float32Array(0), new Float32Array(32767)];
  for (const call of [
    () => lapack.slaset("A", 0, LARGEST, 0, 0, none, 1),
    () => lapack.slange("M", 2, 2, big, LARGEST),
    () => lapack.ssyevd("V", "L", 32767, big, 32767, few),
    () => lapack.sgesvd("O", "N", 4, 2, big, 2 ** 30, few, null, 1, null, 1),
    () => blas.caxpy(2, 1, big, -(2 ** 30), few, 1),
  ]) {
    expect(call).toThrow(LimitError);
  }
});

test.each([2, -1])("a rank-one update with increment %i may be longer than one piece", (incx) => {
  const m = 2 ** 20 + 3;
  const x = doubles(2 * m).map((_, i) => i);
  const a = doubles(m);
  blas.dger(m, 1, 2, x, incx, Float64Array.of(3), 1, a, m);
  expect(a.every((value, i) => value === 6 * (incx > 0 ? 2 * i : m - 1 - i))).toBe(true);
});

test("non-finite input is refused with its position, but only where it would be read", () => {
  const a = Float64Array.of(2, 1, Infinity, 2);
  expect(() => lapack.dgesdd("N", 2, 2, a, 2, doubles(2), null, 1, null, 1)).toThrow(
    new ArgumentError("dgesdd: a must be finite, but is not in row 0, column 1"),
  );
  expect(lapack.dsyevd("N", "L", 2, a, 2, doubles(2))).toEqual({ info: 0 });
});

test("a routine that works on a copy of a shared array hands its result back", () => {
  const a = new Float64Array(new SharedArrayBuffer(40));
  a.set([2, 1, 99, 1, 2]);
  const w = doubles(2);
  lapack.dsyev("V", "U", 2, a, 3, w);
  expect([...w]).toEqual([1, 3]);
  expect([...a].map(Math.abs)).toEqual(
    [0.5, 0.5, 99 ** 2, 0.5, 0.5].map((x) => expect.closeTo(Math.sqrt(x), 14)),
  );
});

test("indices that LAPACK would follow out of the matrix are refused", () => {
  const [a, b] = [doubles(9).fill(1), doubles(3)];
  for (const ipiv of [
    [1, 2, -3],
    [-1, 2, 3],
    [-1, -2, 3],
    [-2, -2, -2],
  ]) {
    expect(() => lapack.dsytrs("U", 3, 1, a, 3, Int32Array.from(ipiv), b, 3)).toThrow(
      /ipiv must hold negative indices in equal pairs/,
    );
  }
  for (const row of [0, 4, 1.5, NaN]) {
    expect(() => lapack.dgebak("B", "R", 3, 1, 2, Float64Array.of(8, 8, row), 1, b, 3)).toThrow(
      /scale must hold indices from 1 to 3/,
    );
  }
});

test("arrays that interleave without sharing an element do not overlap", () => {
  const x = Float64Array.of(1, 2, 3, 4);
  blas.dswap(2, x, 2, x.subarray(1), 2);
  expect([...x]).toEqual([2, 1, 4, 3]);
  expect(() => blas.dswap(2, x, 3, x.subarray(1), 2)).toThrow("y must not overlap x");
});

test("option letters may be in lower case", () => {
  expect(lapack.dlange("i", 1, 2, Float64Array.of(3, -4), 1)).toBe(7);
});
