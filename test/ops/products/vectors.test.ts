import fc from "fast-check";
import { ArgumentError, complex, DMatrix, DTypeError, DVector, ShapeError } from "householder";
import { describe, expect, test } from "vitest";
import { FLOATS, randomMatrix, roundoff } from "../../support/dense.js";
import { layouts } from "../../support/arbitraries.js";
import {
  arithmetic,
  elementsOf,
  exactMatrix,
  expectElements,
  forEachDraw,
  isSameValue,
  laidOut,
  onEachThreadCount,
  productElement,
} from "../../support/exact.js";
import { DTYPES, LAYOUTS } from "../../support/model.js";

const vector = (...values) => DVector.fromSlice(values);

describe.each(DTYPES)("%s", (dtype) => {
  const { of, add, times } = arithmetic(dtype);
  const operands = { left: layouts, right: layouts, seed: fc.nat() };
  const orientations = { ...operands, leftIsRow: fc.boolean(), rightIsRow: fc.boolean() };
  const vectors = (m, n, { left, right, seed, leftIsRow, rightIsRow }) => {
    const [x, y] = [exactMatrix(dtype, m, 1, seed), exactMatrix(dtype, n, 1, seed + 1)];
    return [x, y, laidOut(leftIsRow ? x.t() : x, left), laidOut(rightIsRow ? y.t() : y, right)];
  };

  test("kron", () => {
    const side = fc.nat(7);
    forEachDraw(
      { ...operands, m: side, n: side, p: side, q: side },
      40,
      ({ m, n, p, q, left, right, seed }) => {
        const a = laidOut(exactMatrix(dtype, m, n, seed), left);
        const b = laidOut(exactMatrix(dtype, p, q, seed + 1), right);
        expectElements(a.kron(b), m * p, n * q, (i, j) =>
          times(a.get(Math.floor(i / p), Math.floor(j / q)), b.get(i % p, j % q)),
        );
      },
    );
  });

  test("trace", () => {
    forEachDraw({ ...operands, n: fc.constantFrom(0, 1, 4, 33) }, 12, ({ n, left, seed }) => {
      const a = laidOut(exactMatrix(dtype, n, n, seed), left);
      const diagonal = Array.from({ length: n }, (_, i) => a.get(i, i));
      expect(isSameValue(a.trace(), diagonal.reduce(add, of(0)))).toBe(true);
    });
  });

  test("dot conjugates its first operand", () => {
    const n = fc.constantFrom(0, 1, 3, 32, 33, 128, 129, 257, 1100);
    forEachDraw({ ...orientations, n }, 50, (drawn) => {
      const [x, y, u, v] = vectors(drawn.n, drawn.n, drawn);
      expect(isSameValue(u.dot(v), productElement(x.h(), y, 0, 0))).toBe(true);
    });
  });

  test("outer conjugates neither", () => {
    forEachDraw({ ...orientations, m: fc.nat(20), n: fc.nat(20) }, 25, (drawn) => {
      const [x, y, u, v] = vectors(drawn.m, drawn.n, drawn);
      expectElements(u.outer(v), drawn.m, drawn.n, (i, j) => times(x.get(i), y.get(j)));
    });
  });

  test("cross", () => {
    forEachDraw(orientations, 15, (drawn) => {
      const [x, y, u, v] = vectors(3, 3, drawn);
      const minor = (p, q) =>
        add(times(x.get(p), y.get(q)), times(of(-1), times(x.get(q), y.get(p))));
      const wanted = [minor(1, 2), minor(2, 0), minor(0, 1)];
      expectElements(u.cross(v), u.nrows, u.ncols, (i, j) => wanted[i + j]);
    });
  });
});

test("dot does not depend on the number of threads", () => {
  const [x, y] = [randomMatrix("float64", 300_001, 1, 1), randomMatrix("float64", 300_001, 1, 2)];
  const results = onEachThreadCount(() => x.dot(y));
  expect(new Set(results).size).toBe(1);
  expect(results[0]).toBeCloseTo(productElement(x.t(), y, 0, 0), 9);
});

test.each(FLOATS)("normalize divides a %s vector by its length", (dtype) => {
  for (const layout of LAYOUTS) {
    for (const n of [3, 300]) {
      const x = laidOut(randomMatrix(dtype, 1, n), layout);
      const parts = (m) => elementsOf(m).flatMap((z) => (typeof z === "number" ? z : [z.re, z.im]));
      const original = parts(x);
      const length = Math.hypot(...original);
      const errors = parts(x.normalize()).map((value, i) => Math.abs(value - original[i] / length));
      expect(x.normalize().size()).toEqual([1, n]);
      expect(Math.max(...errors)).toBeLessThan(4 * roundoff(dtype));
    }
  }
});

test("normalize and angle hold at both ends of the range", () => {
  for (const scale of [Number.MAX_VALUE, 1e200, 1e-200, Number.MIN_VALUE]) {
    const x = vector(scale, -scale);
    expect(x.normalize().get(1)).toBeCloseTo(-Math.SQRT1_2, 15);
    expect(x.angle(vector(scale, 0))).toBeCloseTo(Math.PI / 4, 15);
  }
});

test("angle is accurate near 0 and π", () => {
  expect(vector(1, 0).angle(vector(1, 1e-12)) / 1e-12).toBeCloseTo(1, 14);
  expect(vector(1, 0).angle(vector(-1, 1e-9))).toBeCloseTo(Math.PI - 1e-9, 14);
  expect(vector(1, 2, 3).angle(vector(2, 4, 6).t())).toBe(0);
  expect(vector(1, 0).astype("int8").angle(vector(0, 5).astype("int8"))).toBe(Math.PI / 2);
  const z = DMatrix.fromRows([[complex(1, 1)]], { dtype: "complex64" });
  expect(z.angle(z.conj())).toBe(Math.PI / 2);
  expect(vector(1, NaN).angle(vector(1, 0))).toBeNaN();
});

test("bad operands get typed errors", () => {
  const [x, square] = [vector(1, 2, 3, 4), DMatrix.ones(2, 2)];
  for (const name of ["dot", "cross", "outer", "angle"]) {
    expect(() => x[name](square)).toThrow(ShapeError);
    expect(() => square[name](x)).toThrow(new RegExp(`${name}.*2×2 and 4×1`));
    expect(() => x[name](x.astype("float32"))).toThrow(DTypeError);
    expect(() => x[name]({ length: 4 })).toThrow(ArgumentError);
  }
  expect(() => x.dot(vector(1, 2))).toThrow(ShapeError);
  expect(() => x.cross(x)).toThrow(ShapeError);
  expect(() => x.trace()).toThrow(ShapeError);
  expect(() => x.kron(x.astype("int32"))).toThrow(DTypeError);
  expect(() => square.normalize()).toThrow(ShapeError);
  expect(() => x.astype("int32").normalize()).toThrow(DTypeError);
  expect(() => vector(0, 0).normalize()).toThrow(ArgumentError);
  expect(() => vector(1, 0).angle(vector(0, 0))).toThrow(ArgumentError);
});
