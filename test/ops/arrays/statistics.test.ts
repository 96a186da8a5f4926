import fc from "fast-check";
import { ArgumentError, complex, DMatrix, DTypeError, scalars } from "householder";
import { expect, test } from "vitest";
import { build, forAll } from "../../support/arbitraries.js";
import { FLOATS } from "../../support/dense.js";
import { DTYPES, expectMatrix, isIntegerType, Model, realize } from "../../support/model.js";
import {
  dimensions,
  expectReduced,
  floatOf,
  fromLines,
  isNaNValue,
  isNonzero,
  lengthOf,
  linesOf,
  matrices,
  ORDERED,
  partsOf,
  realOf,
  within,
} from "./support.js";

/** Pairwise, or the model's own rounding would exceed the library's. */
const sum = (values) =>
  values.length < 2
    ? (values[0] ?? 0)
    : sum(values.slice(0, values.length >> 1)) + sum(values.slice(values.length >> 1));
const greatest = (values) => values.reduce((best, x) => Math.max(best, x), -Infinity);
const skipNaN = { skipNaN: true };

/** The two sorted neighbours of place q (n − 1), and how far it lies between them. */
function neighboursOf(line, q: number) {
  const sorted = Float64Array.from(line, Number).sort();
  if (line.length === 0 || line.some(isNaNValue)) return [NaN, NaN, 0];
  const place = q * (line.length - 1);
  return [sorted[Math.floor(place)], sorted[Math.ceil(place)], place % 1];
}

function expectQuantile(actual: number, line, q: number, dtype) {
  const [low, high, t] = neighboursOf(line, q);
  const wanted = low === high ? low : low * (1 - t) + high * t;
  const floor = Math.abs(low) / 2 + Math.abs(high) / 2 + (dtype === "float32" ? 1e-38 : 1e-308);
  expect(within(dtype, 4, floor)(actual, wanted), `${actual} is not ${wanted}`).toBe(true);
}

test("quantiles interpolate between sorted neighbours", () => {
  const qs = fc.constantFrom(0, 0.1, 0.25, 1 / 3, 0.5, 0.99, 1);
  forAll(
    fc.tuple(matrices(ORDERED), dimensions, qs, fc.boolean()),
    ([spec, dimension, q, skips]) => {
      const { matrix, model } = build(spec);
      const options = { skipNaN: skips };
      const result = matrix.quantile(q, dimension, options);
      const lines = linesOf(model, dimension);
      if (dimension !== "all")
        expect([result.dtype, result.length]).toEqual([floatOf(spec.dtype), lines.length]);
      lines.forEach((line, j) => {
        const kept = skips ? line.filter((x) => x === x) : line;
        expectQuantile(dimension === "all" ? result : result.get(j), kept, q, spec.dtype);
      });
      expect(matrix.median(dimension, options)).toEqual(matrix.quantile(0.5, dimension, options));
    },
    400,
  );
});

test.each([
  ["scattered", (i) => Math.sin(i * i)],
  ["rising", (i) => i],
  ["a tent", (i) => -Math.abs(i - 35_000)],
  ["two values", (i) => i % 2],
  ["nearly all NaN", (i) => (i % 20_000 === 7 ? i : NaN)],
])("quantiles of a line of many segments, whose values are %s", (_, element) => {
  const a = DMatrix.fromFn(70_000, 1, element);
  const kept = [...a].filter((x) => x === x);
  for (const q of [0, 0.3, 0.5, 1])
    expectQuantile(a.quantile(q, "all", skipNaN), kept, q, "float64");
  expectQuantile(a.median(), [...a], 0.5, "float64");
});

test("skipNaN gives what the line without its NaNs does", () => {
  const cases = fc.tuple(matrices(FLOATS, ["small"]), dimensions, fc.constantFrom(0, 1, 2, 5));
  forAll(cases, ([spec, dimension, period]) => {
    const gap = (x, i) => (typeof x === "object" && i % 2 ? { re: 1, im: NaN } : NaN);
    const model = build(spec).model.map((x, i, j) => ((i * i + j) % period === 0 ? gap(x, i) : x));
    const { matrix } = realize(model, spec.layout);
    const { dtype } = spec;
    const names = [
      "sum",
      "mean",
      "variance",
      "std",
      ...(realOf(dtype) === dtype ? ["min", "max"] : []),
    ];
    for (const name of names) {
      const result = matrix[name](dimension, skipNaN);
      if (/^m[ia][nx]$/.test(name) && matrix.isEmpty()) {
        expect(result).toBeUndefined();
        continue;
      }
      const plain = (line) => {
        const kept = line.filter((x) => !isNaNValue(x));
        return DMatrix.fromColSlice(kept, kept.length, 1, { dtype })[name]() ?? NaN;
      };
      const resultType = /variance|std/.test(name) ? realOf(dtype) : dtype;
      expectReduced(result, model, dimension, resultType, plain, within(dtype, 16));
    }
  });
});

test("skipNaN keeps infinities, ddof and the order of zeros", () => {
  const a = DMatrix.from([0, NaN, -0, 0]);
  expect([a.min("all", skipNaN), a.neg().max("all", skipNaN)]).toEqual([-0, 0]);
  expect(DMatrix.from([NaN, Infinity]).min("all", skipNaN)).toBe(Infinity);
  expect(DMatrix.from([1, NaN, 3]).variance("all", { ddof: 0, skipNaN: true })).toBe(1);
  expect(DMatrix.from([1, 2], { dtype: "int64" }).sum("all", skipNaN)).toBe(3n);
});

test("norms of each line", () => {
  const ps = fc.constantFrom(0, 0.5, 1, 2, 3, 400, Infinity);
  forAll(
    fc.tuple(matrices(DTYPES, ["small", "finite"]), dimensions, ps),
    ([spec, dimension, p]) => {
      const { matrix, model } = build(spec);
      const norm = (line) => {
        const sizes = line.map((x) => Math.hypot(...partsOf(x).map(Number)));
        const top = greatest([0, ...sizes]);
        if (p === 0) return line.filter(isNonzero).length;
        return p === Infinity || top === 0
          ? top
          : top * sum(sizes.map((x) => (x / top) ** p)) ** (1 / p);
      };
      const agree = within(spec.dtype, 16);
      expectReduced(
        matrix.norms(dimension, p),
        model,
        dimension,
        realOf(floatOf(spec.dtype)),
        norm,
        agree,
      );
    },
    300,
  );
});

test.each([0.5, 2, 3])("the %d-norm at the ends of the range", (p) => {
  const a = DMatrix.fromCols([
    [1e300, -1e300],
    [1e-300, 1e-300],
    [0, 0],
    [Infinity, 1],
    [Infinity, NaN],
  ]);
  const wanted = [1e300, 1e-300, 0, Infinity, NaN];
  const model = new Model("float64", 1, 5, (_, j) => wanted[j] * 2 ** (1 / p));
  expectMatrix(a.norms("cols", p), model, within("float64", 4));
});

test("logSumExp of each line", () => {
  forAll(
    fc.tuple(matrices(ORDERED), dimensions),
    ([spec, dimension]) => {
      const { matrix, model } = build(spec);
      const naive = (line) => {
        const top = greatest(line.map(Number));
        return Number.isFinite(top)
          ? top + Math.log(sum(line.map((x) => Math.exp(Number(x) - top))))
          : top;
      };
      const agree = within(spec.dtype, 16, 1);
      expectReduced(
        matrix.logSumExp(dimension),
        model,
        dimension,
        floatOf(spec.dtype),
        naive,
        agree,
      );
    },
    200,
  );
  expect(DMatrix.from([1000, 1000, -Infinity]).logSumExp()).toBe(1000 + Math.LN2);
});

test("running totals, differences and an expression's sums", () => {
  forAll(
    fc.tuple(matrices(DTYPES, ["small", "finite"]), dimensions),
    ([spec, dimension]) => {
      const { matrix, model } = build(spec);
      const { dtype } = spec;
      const wide = scalars({ float32: "float64", complex64: "complex128" }[dtype] ?? dtype);
      const [lines, length] = [linesOf(model, dimension), lengthOf(model, dimension)];
      for (const [name, combine] of Object.entries({ cumsum: wide.add, cumprod: wide.mul })) {
        const running = lines.map((line) => {
          let total;
          return line.map((x, i) => (total = i === 0 ? x : combine(total, x)));
        });
        const { values } = fromLines(dtype, running, length, dimension);
        expectMatrix(
          matrix[name](dimension),
          model.map((_, i, j) => values[i + j * model.nrows]),
        );
      }
      const steps = lines.map((line) => line.slice(1).map((x, i) => wide.sub(x, line[i])));
      const isRow = dimension === "all" && spec.nrows === 1 && spec.ncols !== 1;
      const wanted = fromLines(dtype, steps, Math.max(0, length - 1), isRow ? "rows" : dimension);
      expectMatrix(matrix.diff(dimension), wanted);
      if (spec.flavour !== "small") return;
      const twice = (line) => line.reduce((total, x) => wide.add(total, wide.add(x, x)), wide.zero);
      const agree = isIntegerType(dtype) ? undefined : within(dtype, 0);
      expectReduced(
        matrix.lazy().add(matrix).sum(dimension),
        model,
        dimension,
        dtype,
        twice,
        agree,
      );
    },
    200,
  );
});

test("correlation is the covariance over the spreads", () => {
  forAll(matrices(DTYPES, ["small"]), (spec) => {
    const { matrix, model } = build({ ...spec, ncols: Math.min(spec.ncols, 12) });
    const { add, sub, mul, div, conj, abs, zero } = scalars("complex128");
    const columns = linesOf(model, "cols").map((line) => {
      const values = line.map((x) => complex(...partsOf(x).map(Number)));
      const mean = div(
        values.reduce((x, y) => add(x, y), zero),
        line.length,
      );
      return values.map((x) => sub(x, mean));
    });
    const dot = (x, y) => x.reduce((total, _, k) => add(total, mul(x[k], conj(y[k]))), zero);
    const wanted = new Model(floatOf(spec.dtype), model.ncols, model.ncols, (i, j) => {
      const [x, y] = [columns[i], columns[j]];
      const r = div(dot(x, y), Math.sqrt(abs(dot(x, x)) * abs(dot(y, y))));
      return realOf(spec.dtype) === spec.dtype ? r.re : r;
    });
    expectMatrix(matrix.correlation(), wanted, within(spec.dtype, 32, 1));
  });
});

test.each([
  ["float64", 2 ** 1000],
  ["float32", 2 ** 120],
])("%s correlation at any scale", (dtype, scale) => {
  const a = DMatrix.fromNormalRandom(0, 1, 30, 3, { dtype, seed: 1 });
  const scaled = a.mul(DMatrix.fromRows([[scale, 1 / scale, 1]], { dtype }), { broadcast: true });
  expectMatrix(scaled.correlation(), Model.of(a.correlation()), within(dtype, 8, 1));
  expect([...scaled.correlation().diagonal()]).toEqual([1, 1, 1]);
});

test("bad input is refused", () => {
  const a = DMatrix.ones(2, 3);
  for (const q of [-0.1, 1.1, NaN, "0.5", undefined])
    expect(() => a.quantile(q)).toThrow(ArgumentError);
  for (const p of [-1, NaN, "fro"]) expect(() => a.norms("rows", p)).toThrow(ArgumentError);
  expect(() => a.sum("all", { skipNaN: "yes" })).toThrow(ArgumentError);
  for (const name of ["median", "logSumExp"]) {
    expect(() => a.astype("complex64")[name]()).toThrow(DTypeError);
  }
});
