import fc from "fast-check";
import * as householder from "householder";
import { ArgumentError, DMatrix, DTypeError, Expr, MovedError, SMatrix } from "householder";
import { describe, expect, test, vi } from "vitest";
import { Routine } from "../../../lib/native/routine.js";
import { isComplexType, roundoff } from "../../support/dense.js";
import {
  check,
  DTYPES,
  elements,
  expectElements,
  flat,
  matrixOf,
  model,
  readable,
  shapes,
  writable,
} from "./model.js";

const REAL = `abs acos acosh asin asinh atan atan2 atanh cbrt ceil clamp copysign cos cosh divEuclid
  exp exp2 expM1 floor fract gamma hypot ln ln1p log log10 log2 mulAdd nextDown nextUp powf powi
  recip remEuclid round roundTiesEven signum sin sinh sqrt tan tanh toDegrees toRadians
  trunc`.split(/\s+/);
const COMPLEX = ["exp", "ln", "sqrt", "recip", "powi", "powf", "sin", "cos"];

const WITH_ONE_ARGUMENT = /^(shift|scale|fill|atan2|copysign|...Euclid|hypot|log|pow.)$/;

function argsOf(name: string) {
  if (name === "clamp" || name === "mulAdd") return [2, 3];
  return WITH_ONE_ARGUMENT.test(name) ? [2] : [];
}

const copying = (name: string) => (name === "scale" ? "scaled" : `${name}ed`);
const consuming = (name: string) => copying(name).replace(/^./, (c) => `into${c.toUpperCase()}`);

function functionsOf(dtype: string) {
  if (dtype.startsWith("int")) return ["abs", "clamp"];
  return isComplexType(dtype) ? COMPLEX : REAL;
}

describe.each(DTYPES)("transforms of %s", (dtype) => {
  const names = [...functionsOf(dtype), "shift", "scale", "fill"];

  test.each(names)("%s is the same in every flavour and layout", (name) => {
    const property = fc.property(shapes, writable, (shape, recipe) => {
      const a = matrixOf(dtype, shape, recipe);
      const [before, owned] = [flat(a), a.clone()];
      const wanted = flat(owned[copying(name)](...argsOf(name)));
      expectElements(a[copying(name)](...argsOf(name)), wanted);
      const start = a.lazy();
      if (name !== "fill") expectElements(start[name](...argsOf(name)).eval(), wanted);
      if (REAL.includes(name)) expectElements(householder[name](a, ...argsOf(name)).eval(), wanted);
      expectElements(a, before);

      expect(a[name](...argsOf(name))).toBe(a);
      expectElements(a, wanted);

      const { data } = owned;
      const moved = owned[consuming(name)](...argsOf(name));
      expect(moved.data).toBe(data);
      expectElements(moved, wanted);
      expect(() => owned[copying(name)](...argsOf(name))).toThrow(MovedError);
    });
    check(property, 6);
  });

  test("shift, scale, fill and transform follow the model", () => {
    check(
      fc.property(shapes, readable, (shape, recipe) => {
        const a = matrixOf(dtype, shape, recipe);
        const s = elements(dtype, recipe.seed + 1)();
        const shift = (x) => model(dtype, "add", x, s);
        expectElements(a.shifted(s), flat(a).map(shift));
        expectElements(
          a.scaled(s),
          flat(a).map((x) => model(dtype, "mul", x, s)),
        );
        expectElements(a.filled(s), flat(a).fill(s));
        expectElements(a.transformed(shift), flat(a).map(shift));
        expectElements(a.clone().intoTransformed(shift), flat(a).map(shift));
      }),
      20,
    );
  });

  test("what the dtype lacks is a DTypeError, which consumes nothing", () => {
    const a = matrixOf(dtype, [2, 2], { seed: 1, layout: "owned" });
    const before = flat(a);
    for (const name of REAL.filter((name) => !names.includes(name))) {
      for (const method of [name, copying(name), consuming(name)]) {
        expect(() => a[method](...argsOf(name))).toThrow(DTypeError);
      }
      expect(() => householder[name](a, ...argsOf(name))).toThrow(new RegExp(`${name}.*${dtype}`));
    }
    expectElements(a, before);
  });

  test("a 4×4 SMatrix stays one, without the addon", () => {
    const a = SMatrix.fromFn(4, 4, elements(dtype, 1), { dtype });
    const call = vi.spyOn(Routine.prototype, "call");
    try {
      for (const name of names) expect(a[copying(name)](...argsOf(name))).toBeInstanceOf(SMatrix);
      expect(a.intoScaled(2)).toBeInstanceOf(SMatrix);
      expect(call).not.toHaveBeenCalled();
    } finally {
      call.mockRestore();
    }
  });
});

test.each(["float32", "float64"] as const)(
  "%s functions take a matrix for an argument",
  (dtype) => {
    const references = {
      atan2: Math.atan2,
      hypot: Math.hypot,
      copysign: (x, y) => Math.abs(x) * Math.sign(y),
    };
    check(
      fc.property(shapes, readable, readable, (shape, left, right) => {
        const [a, b] = [matrixOf(dtype, shape, left), matrixOf(dtype, shape, right)];
        for (const [name, reference] of Object.entries(references)) {
          const errors = flat(a[copying(name)](b)).map((y, k) =>
            Math.abs(y / reference(a.get(k), b.get(k)) - 1),
          );
          expect(Math.max(0, ...errors)).toBeLessThanOrEqual(4 * roundoff(dtype));
        }
      }),
      20,
    );
  },
);

test("a transform of a view changes only what the view shows", () => {
  const a = DMatrix.fromValue(4, 70, 70);
  a.submatrixMut(1, 2, 67, 65).sqrt();
  const inside = (i, j) => i >= 1 && i < 68 && j >= 2 && j < 67;
  expectElements(a, flat(DMatrix.fromFn(70, 70, (i, j) => (inside(i, j) ? 2 : 4))));
});

test("bad arguments are refused, and nothing changes", () => {
  const a = DMatrix.fromRows([[1, 2, 3]]);
  expect(() => a.clamp(2, 1)).toThrow(ArgumentError);
  expect(() => a.clamp(NaN, 1)).toThrow(ArgumentError);
  expect(() => a.intoPowied(0.5)).toThrow(ArgumentError);
  expect(() => a.log("2" as never)).toThrow(ArgumentError);
  expect(() => a.transform(1 as never)).toThrow(ArgumentError);
  expect(() => a.fill(a as never)).toThrow(DTypeError);
  expect(() => a.hypot(undefined as never)).toThrow(DTypeError);
  expect(() => a.transform((x) => (x < 3 ? 0 : (undefined as never)))).toThrow(DTypeError);
  expect(() => a.astype("int32").magnitude()).toThrow(DTypeError);
  expect(() => householder.sin(1 as never)).toThrow(ArgumentError);
  expect(() => new Expr({})).toThrow(ArgumentError);
  expectElements(a, [1, 2, 3]);
});

test("a callback that consumes the matrix stops the transform", () => {
  const a = DMatrix.ones(2, 2);
  expect(() => a.transform(() => a.intoScaled(2).get(0))).toThrow(MovedError);
});

test("views have only the flavours that they may use", () => {
  const a = DMatrix.ones(2, 2);
  const flavours = (m) => ["sqrted", "sqrt", "intoSqrted"].filter((name) => name in m);
  expect(flavours(a.view())).toEqual(["sqrted"]);
  expect(flavours(a.viewMut())).toEqual(["sqrted", "sqrt"]);
});
