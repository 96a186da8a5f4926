// What all the spectral methods have in common: arguments, views, classes and Async twins.
import {
  ArgumentError,
  DMatrix,
  DTypeError,
  MatrixView,
  NonFiniteError,
  ShapeError,
  SMatrix,
} from "householder";
import { describe, expect, it } from "vitest";
import { Dense, randomMatrix } from "../../support/dense.js";
import { BOUND, rebuildRatio } from "./support.js";

const SQUARE_ONLY = ["symeig", "symeigvals", "eig", "eigvals", "schur", "hessenberg"];
const ANY_SHAPE = [
  "svd",
  "singularValues",
  "bidiagonal",
  "pinv",
  "rank",
  "cond",
  "nullSpace",
  "orth",
];

const partsOf = (result) =>
  typeof result === "number" || result instanceof MatrixView ? [result] : Object.values(result);

function expectSame(got, wanted) {
  const dense = (part) => (typeof part === "number" ? new Dense(1, 1, () => part) : Dense.of(part));
  const [x, y] = [got, wanted].map((result) => partsOf(result).map(dense));
  expect(x.length).toBe(y.length);
  x.forEach((part, i) => expect(rebuildRatio(y[i], part, "float64")).toBeLessThan(BOUND));
}

describe.each([...SQUARE_ONLY, ...ANY_SHAPE])("%s", (name) => {
  const shapes = [
    [2, 2],
    [3, 3],
    [40, 40],
    ...(ANY_SHAPE.includes(name)
      ? [
          [90, 5],
          [5, 90],
          [20, 25],
        ]
      : []),
  ];

  it.each(["float64", "complex128"] as const)("takes any view of %s, and changes none", (dtype) => {
    for (const [m, n] of shapes) {
      const parent = randomMatrix(dtype, m + n + 2, m + n + 2);
      const before = parent.data.slice();
      for (const whole of [parent, parent.h(), parent.conj(), parent.reverseRows().reverseCols()]) {
        const view = whole.submatrix(1, 2, m, n);
        expectSame(view[name](), view.clone()[name]());
      }
      expect(parent.data.every((value, i) => value === before[i])).toBe(true);
    }
  });

  it("has an Async twin that reads its operand at the call", async () => {
    for (const [m, n] of shapes) {
      const a = randomMatrix("float64", m, n);
      const wanted = a[name]();
      const pending = a[`${name}Async`]();
      a.data.fill(NaN);
      expectSame(await pending, wanted);
    }
  });

  it("rejects when aborted", async () => {
    const controller = new AbortController();
    const pending = randomMatrix("float64", 40, 40)[`${name}Async`]({ signal: controller.signal });
    controller.abort(new Error("enough"));
    await expect(pending).rejects.toThrow("enough");
  });

  it.each([NaN, Infinity, -Infinity])("says where %d is", (value) => {
    for (const [m, n] of shapes) {
      const a = randomMatrix("float64", m, n).set(m - 1, n > 2 ? 1 : 0, value);
      expect(() => a[name]()).toThrow(NonFiniteError);
      expect(() => a[name]()).toThrow(expect.objectContaining({ row: m - 1, col: n > 2 ? 1 : 0 }));
    }
  });

  it("refuses integers", () => {
    expect(() => DMatrix.identity(2, 2, { dtype: "int32" })[name]()).toThrow(DTypeError);
  });

  it("gives an SMatrix where the shape is known", () => {
    const Class = name === "nullSpace" || name === "orth" ? DMatrix : SMatrix;
    const isOf = (Wanted) => (part) => typeof part === "number" || part instanceof Wanted;
    const a = randomMatrix("float64", 3, 3);
    expect(partsOf(a.toSMatrix(3, 3)[name]()).every(isOf(Class))).toBe(true);
    expect(partsOf(a[name]()).every(isOf(DMatrix))).toBe(true);
  });
});

it.each(SQUARE_ONLY)("%s says what serves a matrix that is not square", (name) => {
  expect(() => DMatrix.ones(2, 3)[name]()).toThrow(ShapeError);
  expect(() => DMatrix.ones(2, 3)[name]()).toThrow(/2×3; use (svd|singularValues|bidiagonal)/);
});

it("svd refuses Infinity, on which LAPACK never returns", () => {
  expect(() => DMatrix.ones(3, 3).set(0, 0, Infinity).svd()).toThrow(NonFiniteError);
});

it.each([
  [(a) => a.svd({ mode: "economy" }), ArgumentError],
  [(a) => a.svd("full"), ArgumentError],
  [(a) => a.eig({ vectors: true }), ArgumentError],
  [(a) => a.eig({ balance: 0 }), ArgumentError],
  [(a) => a.schur({ output: "upper" }), ArgumentError],
  [(a) => a.rank({ tol: -1 }), ArgumentError],
  [(a) => a.pinv({ rcond: NaN }), ArgumentError],
  [(a) => a.cond(2), ArgumentError],
  [(a) => a.rows(0, 0).cond("one"), ShapeError],
  [(a) => a.symeig({ b: [[1]] }), ArgumentError],
  [(a) => a.symeig({ b: DMatrix.identity(3) }), ShapeError],
  [(a) => a.symeig({ b: a.astype("float32") }), DTypeError],
  [(a) => a.symeig({ b: a.clone().set(1, 0, NaN) }), NonFiniteError],
])("refuses %s", (attempt, error) => {
  expect(() => attempt(DMatrix.identity(2))).toThrow(error);
});
