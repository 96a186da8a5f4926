import fc from "fast-check";
import {
  ArgumentError,
  complex,
  DMatrix,
  DTypeError,
  MovedError,
  ShapeError,
  SMatrix,
} from "householder";
import { describe, expect, test, vi } from "vitest";
import { Routine } from "../../../lib/native/routine.js";
import {
  check,
  DTYPES,
  elements,
  expectElements,
  flat,
  INTEGERS,
  matrixOf,
  model,
  onBothPaths,
  OPERATOR_NAMES,
  readable,
  shapes,
  writable,
} from "./model.js";

const operators = fc.constantFrom(...OPERATOR_NAMES);
/** The model divides complex numbers by the textbook formula. */
const ulpsOf = (name: string) => (name === "div" ? 4 : 0);

describe.each(DTYPES)("arithmetic on %s", (dtype) => {
  const zipped = (name, xs, ys) => xs.map((x, k) => model(dtype, name, x, ys[k]));

  test("two matrices, copying and in place", () => {
    check(
      fc.property(operators, shapes, writable, readable, (name, shape, left, right) => {
        const [a, b] = [matrixOf(dtype, shape, left), matrixOf(dtype, shape, right)];
        const [xs, ys] = [flat(a), flat(b)];
        expectElements(a[name](b), zipped(name, xs, ys), ulpsOf(name));
        expectElements(a, xs);
        expect(a[`${name}Assign`](b)).toBe(a);
        expectElements(a, zipped(name, xs, ys), ulpsOf(name));
        expectElements(b, ys);
      }),
      80,
    );
  });

  test("a matrix and a scalar, either way round", () => {
    check(
      fc.property(operators, shapes, readable, (name, shape, recipe) => {
        const a = matrixOf(dtype, shape, recipe);
        const s = elements(dtype, recipe.seed + 1)();
        const [xs, ss] = [flat(a), flat(a).fill(s)];
        expectElements(a[name](s), zipped(name, xs, ss), ulpsOf(name));
        expectElements(a.rsub(s), zipped("sub", ss, xs));
        expectElements(a.rdiv(s), zipped("div", ss, xs), ulpsOf("div"));
        expectElements(a.neg().add(s), zipped("sub", ss, xs));
      }),
    );
  });

  test("a broadcast row, column or element", () => {
    const kept = fc.constantFrom([true, false], [false, true], [false, false]);
    check(
      fc.property(
        operators,
        shapes,
        kept,
        writable,
        readable,
        (name, shape, keeps, left, right) => {
          const a = matrixOf(dtype, shape, left);
          const b = matrixOf(dtype, [keeps[0] ? shape[0] : 1, keeps[1] ? shape[1] : 1], right);
          const ys = flat(a).map((_, k) => b.get(k % b.nrows, Math.floor(k / a.nrows) % b.ncols));
          const wanted = zipped(name, flat(a), ys);
          expectElements(a[name](b, { broadcast: true }), wanted, ulpsOf(name));
          expectElements(a[`${name}Assign`](b, { broadcast: true }), wanted, ulpsOf(name));
        },
      ),
    );
  });

  test.each([3, 12, 50])("operands that overlap the receiver, at order %i", (n) => {
    const pairs = [
      (m) => [m, m],
      (m) => [m, m.t()],
      (m) => [m, m.h()],
      (m) => [m, m.conj()],
      (m) => [m, m.reverseRows()],
      (m) => [m.rowsMut(1, n - 1), m.rows(0, n - 2)],
      (m) => [m.colsMut(0, n - 2), m.cols(1, n - 1)],
      (m) => [m, m.row(0)],
      (m) => [m, m.diagonal()],
    ];
    for (const pair of pairs) {
      const [a, b] = pair(matrixOf(dtype, [n, n], { seed: n, layout: "owned" }));
      const wanted = flat(a.mul(b.clone(), { broadcast: true }));
      expectElements(a.mulAssign(b, { broadcast: true }), wanted);
    }
  });
});

describe.each(INTEGERS)("division of %s", (dtype) => {
  test.each([2, 600, 300_000])("by zero throws and writes nothing, among %i", (n) => {
    const [a, b] = [DMatrix.fromValue(6, n, 1, { dtype }), DMatrix.fromValue(2, n, 1, { dtype })];
    b.set(n - 1, 0);
    const attempts = [
      () => a.div(b),
      () => a.div(0),
      () => b.rdiv(1),
      () => a.divAssign(b),
      () => a.divAssign(0),
      () => a.lazy().div(b.lazy().mul(3)).evalInto(a),
      () => a.lazy().div(b).sum(),
    ];
    for (const attempt of attempts) expect(attempt).toThrow(ArgumentError);
    expect(a.equals(DMatrix.fromValue(6, n, 1, { dtype }))).toBe(true);
  });

  test("wraps the least value over -1", () => {
    const bits = Number(dtype.slice(3));
    const least = bits > 32 ? -(2n ** BigInt(bits - 1)) : -(2 ** (bits - 1));
    expect(onBothPaths(dtype, least, (m) => m.div(-1))).toEqual([least, least]);
  });
});

describe("complex arithmetic", () => {
  const powers = (re: number, im: number) => complex(2 ** re, 2 ** im);

  test.each([
    [powers(0, 0), powers(0, 1023), complex(2 ** -1023, -(2 ** -1023))],
    [powers(0, 0), powers(-1023, -1023), complex(2 ** 1023, 0)],
    [powers(1023, -1023), powers(677, -677), complex(2 ** 346, -(2 ** -1008))],
    [powers(1023, 1023), powers(0, 0), complex(2 ** 1023, 0)],
    [powers(-1074, -1074), powers(-1073, -1074), complex(0.6, 0.2)],
    [powers(0, 0), complex(Infinity, Infinity), complex(0, 0)],
    [complex(1, -1), complex(0, 0), complex(Infinity, -Infinity)],
  ])("divides %o by %o at the ends of the range", (z, w, quotient) => {
    expect(onBothPaths("complex128", z, (m) => m.div(w))).toEqual([quotient, quotient]);
  });

  test("keeps an infinite part to itself when scaled by a number", () => {
    const wanted = complex(Infinity, 2);
    const results = onBothPaths("complex64", complex(Infinity, 1), (m) => m.mul(2));
    expect(results).toEqual([wanted, wanted]);
  });
});

test("float32 rounds a scalar before it uses it", () => {
  const wanted = Math.fround(9 * Math.fround(0.1));
  expect(wanted).not.toBe(Math.fround(0.9));
  expect(onBothPaths("float32", 9, (m) => m.mul(0.1))).toEqual([wanted, wanted]);
});

test("an empty matrix takes no time, however long its other side", () => {
  const a = DMatrix.zeros(0, 2 ** 31 - 1);
  expect(a.add(a).sqrt().transform(Math.abs).size()).toEqual([0, 2 ** 31 - 1]);
  expect(a.lazy().add(1).sum()).toBe(0);
});

test("bad operands are refused, and nothing changes", () => {
  const a = DMatrix.ones(2, 3) as never as Record<string, (...args: unknown[]) => unknown>;
  expect(() => a.addAssign(DMatrix.ones(3, 2))).toThrow(/addAssign.*2×3 and 3×2/);
  expect(() => a.add(DMatrix.ones(1, 3))).toThrow(/broadcast: true/);
  expect(() => a.mulAssign(DMatrix.ones(1, 2), { broadcast: true })).toThrow(ShapeError);
  expect(() => a.add(1, { broadcast: "yes" })).toThrow(ArgumentError);
  expect(() => a.sub(DMatrix.ones(2, 3, { dtype: "float32" }))).toThrow(/float32.*astype/);
  for (const value of ["1", null, undefined, 1n, [1], complex(0, 1)]) {
    expect(() => a.divAssign(value)).toThrow(DTypeError);
  }
  expect(() => DMatrix.ones(1, 1, { dtype: "int8" }).add(0.5)).toThrow(DTypeError);
  expectElements(a, Array(6).fill(1));

  const data = new Float64Array(6);
  const lost = DMatrix.wrap(data, 2, 3);
  structuredClone(data.buffer, { transfer: [data.buffer] });
  expect(() => a.add(lost)).toThrow(MovedError);
  expect(() => lost.neg()).toThrow(MovedError);
});

test.each(DTYPES)("a 4×4 %s SMatrix gives SMatrix results without the addon", (dtype) => {
  const a = SMatrix.fromFn(4, 4, elements(dtype, 1), { dtype });
  const call = vi.spyOn(Routine.prototype, "call");
  try {
    const results = [a.div(a), a.scaled(2), a.lazy().mul(a).sub(1).eval(), a.addAssign(a.t())];
    a.lazy().mul(a).sum();
    for (const result of results) expect(result).toBeInstanceOf(SMatrix);
    expect(call).not.toHaveBeenCalled();
  } finally {
    call.mockRestore();
  }
});
