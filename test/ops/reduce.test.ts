import fc from "fast-check";
import { ArgumentError, complex, DMatrix, DTypeError, MovedError, SMatrix } from "householder";
import { describe, expect, test } from "vitest";
import { Dense, FLOATS, isComplexType, randomMatrix, roundoff } from "../support/dense.js";
import { layouts } from "../support/arbitraries.js";
import {
  arithmetic,
  elementsOf,
  exactMatrix,
  expectElements,
  forEachDraw,
  INTEGERS,
  isSameValue,
  laidOut,
  linesOf,
  onEachThreadCount,
  ORDERED,
} from "../support/exact.js";
import { bitsOf, DTYPES, isIntegerType } from "../support/model.js";

const DIMENSIONS = ["all", "rows", "cols"];
/** On both sides of the small path's limits, of a leaf's length and of a band's width. */
const shape = fc.oneof(
  fc.tuple(fc.nat(6), fc.nat(6)),
  fc.constantFrom(
    [4, 8],
    [3, 11],
    [16, 8],
    [16, 16],
    [17, 16],
    [35, 33],
    [1, 520],
    [1030, 1],
    [3, 530],
    [530, 2],
  ),
);
const cases = {
  shape,
  layout: layouts,
  seed: fc.nat(),
  dimension: fc.constantFrom(...DIMENSIONS),
};

const magnitude = (x) =>
  typeof x === "object" ? Math.sqrt(x.re ** 2 + x.im ** 2) : x < 0 ? -x : x;
const least = (values) => values.reduce((x, y) => (y < x ? y : x));
const greatest = (values) => values.reduce((x, y) => (y > x ? y : x));

/** Compares a reduction with `model` of each line. */
function expectLines(a, name, dimension, model, agrees = isSameValue, options = undefined) {
  const result = a[name](dimension, options);
  if (dimension !== "all") {
    expect(result.size()).toEqual(dimension === "rows" ? [a.nrows, 1] : [1, a.ncols]);
  }
  linesOf(a, dimension).forEach((line, i) => {
    const [actual, wanted] = [dimension === "all" ? result : result.get(i), model(line)];
    if (!agrees(actual, wanted)) expect(actual, `${name} of line ${i}`).toEqual(wanted);
  });
}

describe.each(DTYPES)("%s", (dtype) => {
  const { of, add, times, conj } = arithmetic(dtype);
  const draw = ({ shape, layout, seed }) => laidOut(exactMatrix(dtype, ...shape, seed), layout);

  test("sum and the extrema agree with the model", () => {
    const narrow = dtype === "complex64" ? Math.fround : isIntegerType(dtype) ? of : (x) => x;
    forEachDraw(cases, 60, (drawn) => {
      const a = draw(drawn);
      expectLines(a, "sum", drawn.dimension, (line) => line.reduce(add, of(0)));
      const extrema = {
        absMin: (line) => narrow(least(line.map(magnitude))),
        absMax: (line) => narrow(greatest(line.map(magnitude))),
        ...(isComplexType(dtype) ? {} : { min: least, max: greatest }),
      };
      for (const [name, model] of Object.entries(extrema)) {
        if (a.nrows * a.ncols === 0) expect(a[name](drawn.dimension)).toBeUndefined();
        else expectLines(a, name, drawn.dimension, model);
      }
    });
  });

  test("product agrees with the model", () => {
    // Odd integers and units never collapse to zero or overflow.
    const unit = (x) => (x.re > x.im ? complex(0, 1) : complex(-1));
    const odd = (x) => add(add(x, x), of(1));
    const factor = isIntegerType(dtype)
      ? odd
      : isComplexType(dtype)
        ? unit
        : (x) => (x > 0 ? 1 : -1);
    forEachDraw(cases, 30, ({ shape, layout, seed, dimension }) => {
      const source = exactMatrix(dtype, ...shape, seed);
      const a = laidOut(
        DMatrix.fromFn(...shape, (i, j) => factor(source.get(i, j)), { dtype }),
        layout,
      );
      expectLines(a, "product", dimension, (line) => line.reduce(times, of(1)));
    });
  });

  test("mean, variance and std agree with their definitions", () => {
    const widen = (x) => (typeof x === "object" ? x : complex(Number(x)));
    const mean = (line) => {
      const sum = line.map(widen).reduce(arithmetic("complex128").add, complex(0));
      return complex(sum.re / line.length, sum.im / line.length);
    };
    const isCloseAt = (scale) => (actual, wanted) => {
      const [x, y] = [widen(actual), widen(wanted)];
      if (Number.isNaN(y.re)) return Number.isNaN(x.re);
      return Math.hypot(x.re - y.re, x.im - y.im) <= (2 * roundoff(dtype) + 1e-14) * scale;
    };
    const scale = isIntegerType(dtype) ? 2 ** bitsOf(dtype) : 20;
    forEachDraw({ ...cases, ddof: fc.constantFrom(undefined, 0, 2) }, 40, (drawn) => {
      const { dimension, ddof } = drawn;
      const variance = (line) => {
        const { re, im } = mean(line);
        const sum = line.map(widen).reduce((s, z) => s + (z.re - re) ** 2 + (z.im - im) ** 2, 0);
        return line.length > (ddof ?? 1) ? sum / (line.length - (ddof ?? 1)) : NaN;
      };
      const a = draw(drawn);
      expectLines(a, "mean", dimension, mean, isCloseAt(scale));
      expectLines(a, "variance", dimension, variance, isCloseAt(scale ** 2), { ddof });
      expectLines(a, "std", dimension, (line) => Math.sqrt(variance(line)), isCloseAt(scale), {
        ddof,
      });
    });
  });

  test("folds and keys visit the elements in column-major order", () => {
    const a = laidOut(exactMatrix(dtype, 3, 4, 1), "adjoint");
    const elements = elementsOf(a);
    expect(a.fold([], (list, x) => [...list, x])).toEqual(elements);
    expect(a.foldIndexed([], (list, i, j, x) => [...list, [i + 3 * j, x]])).toEqual([
      ...elements.entries(),
    ]);
    const keys = elements.map(magnitude);
    expect(a.minByKey(magnitude)).toEqual(elements[keys.indexOf(least(keys))]);
    expect(a.maxByKey((x) => magnitude(conj(x)))).toEqual(elements[keys.indexOf(greatest(keys))]);
  });
});

test.each(ORDERED)("argmin and argmax of %s find the first", (dtype) => {
  forEachDraw(cases, 40, ({ shape, layout, seed }) => {
    const a = laidOut(exactMatrix(dtype, ...shape, seed), layout);
    const elements = elementsOf(a);
    const located = (pick) => {
      if (elements.length === 0) return undefined;
      const index = elements.indexOf(pick(elements));
      return { row: index % a.nrows, col: Math.floor(index / a.nrows), value: elements[index] };
    };
    expect([a.argmin(), a.argmax()]).toEqual([located(least), located(greatest)]);
  });
});

test.each(INTEGERS)("the lowest %s has the greatest magnitude, which wraps", (dtype) => {
  const { of } = arithmetic(dtype);
  const lowest = of(-(2n ** BigInt(bitsOf(dtype) - 1)));
  for (const n of [2, 40]) {
    const a = DMatrix.fromValue(-5, n, n, { dtype }).set(1, 1, lowest);
    expect([a.absMax(), a.absMin(), a.min()]).toEqual([lowest, of(5), lowest]);
  }
});

describe.each(FLOATS)("special values of %s", (dtype) => {
  const names = isComplexType(dtype) ? ["absMin", "absMax"] : ["min", "max", "absMin", "absMax"];

  test.each([3, 37])("NaN wins wherever it is, at order %i", (n) => {
    for (let at = 0; at < n * n; at += n > 3 ? 57 : 1) {
      const nan = isComplexType(dtype) ? complex(Infinity, NaN) : NaN;
      const a = randomMatrix(dtype, n, n)
        .set((at + 1) % (n * n), -Infinity)
        .set(at, nan);
      const [row, col] = [at % n, Math.floor(at / n)];
      for (const name of names) {
        expect(a[name]()).toBeNaN();
        expect(elementsOf(a[name]("rows")).map(Number.isNaN)).toEqual(
          Array.from({ length: n }, (_, i) => i === row),
        );
        expect(a[name]("cols").get(col)).toBeNaN();
      }
      if (isComplexType(dtype)) continue;
      a.set(n * n - 1, NaN);
      expect([a.argmin(), a.argmax()]).toEqual(Array(2).fill({ row, col, value: NaN }));
      expect([a.minByKey((x) => x), a.maxByKey((x) => x)]).toEqual([NaN, NaN]);
    }
  });

  test.each([2, 40])("infinities and zeros are alike on both paths, at order %i", (n) => {
    const real = (x) => x.re ?? x;
    const filled = (value, other) => DMatrix.fromValue(value, n, n, { dtype }).set(1, other);
    expect(real(filled(1, Infinity).sum())).toBe(Infinity);
    expect(real(filled(-Infinity, Infinity).sum())).toBeNaN();
    expect(real(filled(-0, -0).sum())).toBe(0);
    if (isComplexType(dtype)) return;
    expect([filled(0, -0).min(), filled(-0, 0).min()]).toEqual([-0, -0]);
    expect([filled(0, -0).max(), filled(-0, 0).max(), filled(-0, -0).max()]).toEqual([0, 0, -0]);
  });
});

test("sums are pairwise or better in every direction", () => {
  const n = 2 ** 19;
  for (const dtype of ["float32", "float64"]) {
    const tenth = DMatrix.fromValue(0.1, 1, 1, { dtype }).get(0);
    const a = DMatrix.fromValue(tenth, 8, n, { dtype });
    const sums = [a.sum() / 8, a.sum("rows").get(7), a.rows(0, 1).sum() / 2, a.row(3).sum()];
    for (const sum of sums) expect(Math.abs(sum / n / tenth - 1)).toBeLessThan(8 * roundoff(dtype));
  }
  expect(DMatrix.fromRows([[1, 1e100, 1, -1e100]]).sum()).toBe(2);
});

test("a product is not regrouped into overflow, nor a variance lost in its mean", () => {
  expect(DMatrix.fromFn(1000, 1, (i) => (i % 2 ? 2 ** 600 : 2 ** -600)).product()).toBe(1);
  for (const n of [4, 1000]) {
    expect(DMatrix.fromFn(n, 1, (i) => 1e12 + (i % 2)).variance("all", { ddof: 0 })).toBe(0.25);
  }
});

test.each([
  [520, 510],
  [3, 70_001],
  [70_001, 3],
  [20, 9000],
])("%i×%i is right, and the same on any number of threads", (m, n) => {
  const a = randomMatrix("float64", m + 1, n).rows(1, m);
  for (const dimension of DIMENSIONS) {
    for (const name of ["sum", "variance", "max"]) {
      const results = onEachThreadCount(() => a[name](dimension));
      const bytes = results.map((r) => Buffer.from(Float64Array.from(r.data ?? [r]).buffer));
      expect(bytes.map((other) => other.equals(bytes[0]))).toEqual([true, true, true]);
    }
  }
  const sums = [new Float64Array(m), new Float64Array(n)];
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < m; i++) {
      sums[0][i] += a.get(i, j);
      sums[1][j] += a.get(i, j);
    }
  }
  ["rows", "cols"].forEach((dimension, index) => {
    const errors = a.sum(dimension).data.map((sum, i) => Math.abs(sum - sums[index][i]));
    expect(greatest(errors)).toBeLessThan(1e-10);
  });
  expect(a.sum()).toBeCloseTo(
    sums[0].reduce((x, y) => x + y),
    9,
  );
});

test.each([...FLOATS, "int16"])("covariance of %s", (dtype) => {
  for (const [m, n, layout] of [
    [3, 2, "owned"],
    [4, 1, "bothReversed"],
    [40, 7, "adjoint"],
    [5, 9, "strided"],
  ]) {
    const a = laidOut(exactMatrix(dtype, m, n, m), layout);
    const x = Dense.of(a);
    const centred = x.minus(new Dense(m, m, () => 1 / m).times(x));
    for (const ddof of [undefined, 0]) {
      const wanted = centred
        .adjoint()
        .times(centred)
        .scaled(1 / (m - (ddof ?? 1)));
      const error = Dense.of(a.covariance({ ddof }).t()).minus(wanted).norm();
      expect(error / wanted.norm()).toBeLessThan(30 * roundoff(dtype));
    }
  }
});

test("too few observations give NaN", () => {
  for (const m of [0, 1]) expectElements(DMatrix.ones(m, 2).covariance(), 2, 2, () => NaN);
  expect(DMatrix.ones(5, 0).covariance().size()).toEqual([0, 0]);
});

test("results keep the class, and have the documented dtype", () => {
  const a = SMatrix.ones(2, 3, { dtype: "complex64" });
  expect(a.sum("rows")).toBeInstanceOf(SMatrix);
  expect([a.mean("cols").dtype, a.std("cols").dtype, a.absMax("rows").dtype]).toEqual([
    "complex64",
    "float32",
    "float32",
  ]);
  const b = DMatrix.fromRows([[127, 126]], { dtype: "int8" });
  expect([b.sum(), b.mean(), b.sum("rows").dtype, b.mean("rows").dtype]).toEqual([
    -3,
    126.5,
    "int8",
    "float64",
  ]);
});

test("bad arguments get typed errors", () => {
  const a = DMatrix.ones(2, 2);
  for (const name of ["min", "max", "argmin", "argmax"])
    expect(() => a.astype("complex64")[name]()).toThrow(DTypeError);
  for (const name of ["sum", "product", "mean", "std", "min", "absMax", "fold", "minByKey"]) {
    expect(() => a[name](0)).toThrow(ArgumentError);
  }
  for (const ddof of [-1, NaN, "1"])
    expect(() => a.variance("all", { ddof })).toThrow(ArgumentError);
  expect(() => a.maxByKey(() => "1")).toThrow(ArgumentError);
  expect(DMatrix.zeros(0, 2).minByKey((x) => x)).toBeUndefined();
  expect(() => a.fold(0, () => a.intoSorted())).toThrow(MovedError);
});
