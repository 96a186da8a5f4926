import fs from "node:fs";
import fc from "fast-check";
import { LimitError, ParseError } from "householder";
import { readMatrixSync, writeMatrixSync } from "householder/io";
import { expect, test } from "vitest";
import { contentsOf, DTYPES, errorOf, matrices, rowsOf, scratch } from "./support.js";

const file = scratch();
const read = (text: string, options?) => readMatrixSync(file("m.json", text), options);

test.each(DTYPES)("files and JSON.stringify agree for %s", (dtype) => {
  const property = fc.property(matrices(dtype), fc.constantFrom(0, 2), (m, indent) => {
    expect(contentsOf(read(JSON.stringify(m, null, indent)))).toEqual(contentsOf(m));
    fs.rmSync(file("m.json"));
    writeMatrixSync(file("m.json"), m);
    expect(fs.readFileSync(file("m.json"), "utf8")).toBe(`${JSON.stringify(m)}
`);
  });
  fc.assert(property, { seed: 8, numRuns: 15 });
});

test("what other programs write", () => {
  const faer =
    '{"nrows":2,"note":{"data":["a, 1, \\"b\\"]",true]},"ncols":2,"data":[1,null,NaN,4]}';
  expect(rowsOf(read(faer, { order: "row" }))).toEqual([
    [1, NaN],
    [NaN, 4],
  ]);
  const serde = '{"data":[1,9007199254740993,3],"nrows":1,"ncols":3}';
  expect(rowsOf(read(serde, { dtype: "int64" }))).toEqual([[1n, 2n ** 53n + 1n, 3n]]);
});

test.each([
  ["[[1,2]]", 1, 1, /an object with/],
  ['{"data":[1,\n 2', 2, 3, /a comma or \], got the end of the file/],
  ['{"data":[1 2]}', 1, 12, /a comma/],
  ['{"data":[1,,2]}', 1, 12, /a value, got a comma/],
  ['{"data":[1,]}', 1, 12, /a value/],
  ['{"data":["x"]}', 1, 10, /a number/],
  ['{"data":[[1,2,3]]}', 1, 15, /a pair/],
  ['{"nrows":-1}', 1, 10, /non-negative/],
  ['{"nrows":1,"nrows":2}', 1, 12, /each key once/],
  ['{"dtype":"uint8"}', 1, 10, /a dtype/],
  ['{"data":[],"nrows":0}', 1, 22, /no "ncols"/],
  ['{"data":[1],"nrows":1,"ncols":2}', 1, 33, /2 elements for a 1×2 matrix, got 1/],
  ['{"data":[],"nrows":0,"ncols":0}{', 1, 32, /the end/],
])("%j is refused", (text, line, column, message) => {
  const error = errorOf(() => read(text));
  expect(error).toBeInstanceOf(ParseError);
  expect(error).toMatchObject({
    line,
    column,
    file: file("m.json"),
    message: expect.stringMatching(message),
  });
});

test("maxBytes counts the final dtype", () => {
  const text = '{"data":[1,2],"nrows":1,"ncols":2,"dtype":"int8"}';
  expect(rowsOf(read(text, { maxBytes: 2 }))).toEqual([[1, 2]]);
  expect(() => read(text, { maxBytes: 1 })).toThrow(LimitError);
});
