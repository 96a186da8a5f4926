import fs from "node:fs";
import fc from "fast-check";
import { complex, LimitError, ParseError } from "householder";
import { readMatrixSync, readTableSync, writeMatrixSync } from "householder/io";
import * as math from "mathjs";
import { Matrix } from "ml-matrix";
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

// prettier-ignore
test.each<[string, unknown[][], object?]>([
  ["[[5, 6],\n [7, null]]", [[5, 6], [7, NaN]]],
  ['[1.5, true, "-Infinity"]', [[1.5], [1], [-Infinity]]],
  ["[]", []],
  ["[[],[]]", [[], []]],
  ["[[9007199254740993]]", [[2n ** 53n + 1n]], { dtype: "int64" }],
  ['[["x","y"],[5,6]]', [[6]], { columns: ["y"] }],
  ['[{"x":1,"tags":[{"n":2}]}]', [[1]], { columns: ["x"] }],
  ['[[-999,"?"],[1,2]]', [[NaN, NaN], [1, 2]], { missing: ["-999", "?"] }],
])("rows: %j", (text, rows, options) => expect(rowsOf(read(text, options))).toEqual(rows));

test("records, with keys in any order or absent, and text", () => {
  const note = 'a , "b",,\n é';
  const records = [
    { p: null, q: 2, note },
    { q: 4, p: 3 },
    { r: 5, note: "7" },
  ];
  const { matrix, columnNames, textColumns } = readTableSync(
    file("r.json", JSON.stringify(records)),
  );
  expect(rowsOf(matrix)).toEqual([
    [NaN, 2, NaN],
    [3, 4, NaN],
    [NaN, NaN, 5],
  ]);
  expect(columnNames).toEqual(["p", "q", "r"]);
  expect(textColumns).toEqual([{ index: 2, name: "note", values: [note, "", "7"] }]);
});

test("NA is missing among numbers, and a word among words", () => {
  const text = '[{"x":"NA","land":"NA"},{"x":2,"land":"NO"}]';
  const { matrix, textColumns } = readTableSync(file("na.json", text));
  expect([rowsOf(matrix), textColumns[0].values]).toEqual([
    [[NaN], [2]],
    ["NA", "NO"],
  ]);
});

test("what mathjs and ml-matrix write", () => {
  const rows = [
    [1, 0],
    [2.5, 3],
    [0, -4],
  ];
  const back = (value) => rowsOf(read(JSON.stringify(value, math.replacer)));
  for (const each of [
    new Matrix(rows),
    math.matrix(rows),
    math.sparse(rows),
    math.bignumber(math.matrix(rows)),
  ]) {
    expect(back(each)).toEqual(rows);
  }
  expect(back(math.matrix([Infinity, math.fraction(-1, 4)]))).toEqual([[Infinity], [-0.25]]);
  for (const make of [math.matrix, math.sparse]) {
    expect(back(make([[math.complex(1, 2), 3]]))).toEqual([[complex(1, 2), complex(3)]]);
  }
  expect(() => read('{"mathjs":"DenseMatrix","data":[[1]],"size":[2,1]}')).toThrow(/size 2×1/);
});

test.each([
  ["7", 1, 1, /an array of rows.*an object with/],
  ["[[1,2],[3]]", 1, 10, /2 values, as in the rows above, got 1/],
  ["[[1],[2,3]]", 1, 9, /1 values.*more/],
  ["[[1],2]", 1, 6, /an array, like the rows above/],
  ["[[[1]]]", 1, 5, /a number, got an array/],
  ['[{"a":1},{"a":"x"}]', 1, 15, /a number, got "x"/],
  ['[{"a":1,"a":2}]', 1, 13, /each key once/],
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
