// The naive model's view of lines, and cases that have many ties as well as special values.
import fc from "fast-check";
import type { Field } from "householder";
import { expect } from "vitest";
import { shapes, spec } from "../../support/arbitraries.js";
import { DTYPES, expectMatrix, isIntegerType, isSame, Model } from "../../support/model.js";

export const ORDERED = DTYPES.filter((dtype) => !dtype.startsWith("complex"));
export const dimensions = fc.constantFrom("all", "rows", "cols");
export const floatOf = (dtype: Field) => (isIntegerType(dtype) ? "float64" : dtype);
export const realOf = (dtype: Field) =>
  ({ complex64: "float32", complex128: "float64" })[dtype] ?? dtype;

export const partsOf = (x) => (typeof x === "object" ? [x.re, x.im] : [x, 0]);
export const isNonzero = (x) => partsOf(x).some((part) => Number(part) !== 0);
export const isNaNValue = (x) => partsOf(x).some((part) => Number.isNaN(part));

const shape = fc.oneof(
  { weight: 9, arbitrary: shapes },
  { weight: 1, arbitrary: fc.constantFrom([700, 9], [9, 700], [2100, 2], [70, 70]) },
);

/** One matrix of any flavour. */
export const matrices = (dtypes = DTYPES, flavours = ["special", "small", "finite"]) =>
  fc.constantFrom(...flavours).chain((flavour) => spec({ dtypes, shape, flavour }));

export function linesOf(model: Model, dimension) {
  if (dimension === "all") return [model.values];
  return (dimension === "rows" ? model : model.transposed()).rows();
}

/** The model whose lines are these, each of that length. Those of "all" make a column. */
export function fromLines(dtype: Field, lines, length: number, dimension) {
  const columns = new Model(dtype, length, lines.length, (i, j) => lines[j][i]);
  return dimension === "rows" ? columns.transposed() : columns;
}

export const lengthOf = (model: Model, dimension) =>
  ({ all: model.values.length, rows: model.ncols, cols: model.nrows })[dimension];

/** Asserts that a reduction gave `reduce` of each line. */
export function expectReduced(result, model, dimension, dtype, reduce, agree = isSame) {
  const totals = linesOf(model, dimension).map((line) => [reduce(line)]);
  const wanted = fromLines(dtype, totals, 1, dimension);
  if (dimension !== "all") return expectMatrix(result, wanted, agree);
  expect(agree(result, wanted.values[0]), `${result} is not ${wanted.values[0]}`).toBe(true);
}

/** Agreement within some roundings, relative to the wanted value plus `floor`. */
export function within(dtype: Field, roundings: number, floor = 0) {
  const epsilon = /32|complex64/.test(floatOf(dtype)) ? 2 ** -23 : 2 ** -52;
  const isClose = (x, y) =>
    Object.is(x, y) ||
    (Number.isFinite(y) && Math.abs(x - y) <= roundings * epsilon * (Math.abs(y) + floor));
  return (x, y) => partsOf(x).every((part, k) => isClose(part, partsOf(y)[k]));
}
