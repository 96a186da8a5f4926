import { inspect } from "node:util";
import { ArgumentError, complex, DMatrix, DTypeError, ParseError, SMatrix } from "householder";
import { describe, expect, it } from "vitest";
import { build, forAll, spec } from "../support/arbitraries.js";
import { expectMatrix } from "../support/model.js";

/** Files in these forms exist. A fixture may be added, but never changed. */
const FIXTURES = [
  [
    '{"data":[1,4,2,5,3,6.5],"nrows":2,"ncols":3}',
    "float64",
    [
      [1, 2, 3],
      [4, 5, 6.5],
    ],
  ],
  [
    '{"data":["NaN","Infinity","-Infinity","-0",5e-324],"nrows":1,"ncols":5}',
    "float64",
    [[NaN, Infinity, -Infinity, -0, 5e-324]],
  ],
  [
    '{"data":[0.10000000149011612],"nrows":1,"ncols":1,"dtype":"float32"}',
    "float32",
    [[Math.fround(0.1)]],
  ],
  [
    '{"data":[[1,-2],["NaN","-0"]],"nrows":1,"ncols":2,"dtype":"complex128"}',
    "complex128",
    [[complex(1, -2), complex(NaN, -0)]],
  ],
  ['{"data":[[0.5,0]],"nrows":1,"ncols":1,"dtype":"complex64"}', "complex64", [[complex(0.5)]]],
  ['{"data":[-128,127],"nrows":1,"ncols":2,"dtype":"int8"}', "int8", [[-128, 127]]],
  ['{"data":[-32768],"nrows":1,"ncols":1,"dtype":"int16"}', "int16", [[-32768]]],
  ['{"data":[2147483647],"nrows":1,"ncols":1,"dtype":"int32"}', "int32", [[2147483647]]],
  [
    '{"data":["1","-9223372036854775808"],"nrows":1,"ncols":2,"dtype":"int64"}',
    "int64",
    [[1n, -(2n ** 63n)]],
  ],
  [
    '{"data":["170141183460469231731687303715884105727"],"nrows":1,"ncols":1,"dtype":"int128"}',
    "int128",
    [[2n ** 127n - 1n]],
  ],
  ['{"data":[],"nrows":2,"ncols":0}', "float64", [[], []]],
];

describe("JSON", () => {
  it.each(FIXTURES)("writes and reads %s", (text, dtype, rows) => {
    expect(JSON.stringify(DMatrix.fromRows(rows, { dtype }))).toBe(text);
    for (const read of [DMatrix.fromJSON(text), SMatrix.fromJSON(JSON.parse(text))]) {
      expect([read.dtype, read.toArray()]).toEqual([dtype, rows]);
    }
  });

  it("keeps every value of every dtype", () =>
    forAll(spec(), (given) => {
      const { matrix, model } = build(given);
      expectMatrix(DMatrix.fromJSON(JSON.stringify(matrix)), model);
    }));

  it("reads what Rust programs write", () => {
    const text = '{"nrows":2,"ncols":2,"data":[1.0,-0.0,null,4.0]}';
    expect(DMatrix.fromJSON(text).toArray()).toEqual([
      [1, NaN],
      [-0, 4],
    ]);
    expect(DMatrix.fromJSON(text, { order: "row" }).toArray()).toEqual([
      [1, -0],
      [NaN, 4],
    ]);
    expect(DMatrix.fromJSON('{"data":[7],"nrows":1,"ncols":1}', { dtype: "int64" }).get(0)).toBe(
      7n,
    );
  });

  it("converts a stored dtype as astype does", () => {
    expect(DMatrix.fromJSON(FIXTURES[5][0], { dtype: "int64" }).toArray()).toEqual([[-128n, 127n]]);
    expect(() => DMatrix.fromJSON(FIXTURES[3][0], { dtype: "float64" })).toThrow(DTypeError);
  });

  it.each([
    "{",
    "null",
    "[[1]]",
    '{"data":[1],"nrows":1}',
    '{"data":[1],"nrows":-1,"ncols":-1}',
    '{"data":[1],"nrows":1e9,"ncols":1e9}',
    '{"data":["1"],"nrows":1,"ncols":1}',
    '{"data":[[1,2]],"nrows":1,"ncols":1}',
    '{"data":[1],"nrows":1,"ncols":1,"dtype":"toString"}',
    '{"data":[[1,2,3]],"nrows":1,"ncols":1,"dtype":"complex64"}',
    '{"data":[128],"nrows":1,"ncols":1,"dtype":"int8"}',
    '{"data":[null],"nrows":1,"ncols":1,"dtype":"int32"}',
    '{"data":[""],"nrows":1,"ncols":1,"dtype":"int64"}',
    '{"data":[9007199254740993],"nrows":1,"ncols":1,"dtype":"int64"}',
  ])("refuses %s", (text) => expect(() => DMatrix.fromJSON(text)).toThrow(ParseError));
});

describe("printing", () => {
  const m = DMatrix.fromRows([
    [1, -Math.PI, 1e-7],
    [1234567, NaN, -0],
  ]);

  it("aligns a grid under the class, shape and dtype", () => {
    expect(`${m}`.split("\n")).toEqual([
      "DMatrix 2×3 float64",
      "        1  -3.14159  1e-7",
      "  1234567       NaN    -0",
    ]);
    expect(inspect(m)).toBe(m.toString());
    expect(inspect([[[m.t()]]])).toBe("[ [ [ [MatrixView 3×2 float64] ] ] ]");
    expect(inspect(SMatrix.fromRows([[complex(0.1, -2), 3]], { dtype: "complex64" }))).toBe(
      "SMatrix 1×2 complex64\n  0.1-2i  3+0i",
    );
    expect(String(DMatrix.fromRows([[2n ** 70n]], { dtype: "int128" }))).toContain(
      " 1180591620717411303424",
    );
  });

  it("takes a precision", () => {
    expect(m.row(0).toString({ precision: 2 })).toBe(
      "MatrixView 1×3 float64\n  1.00  -3.14  1.00e-7",
    );
    expect(() => m.toString({ precision: -1 })).toThrow(ArgumentError);
  });

  it("leaves out the middle of a large matrix", () => {
    const lines = String(DMatrix.fromFn(100, 50, (i, j) => i + j)).split("\n");
    expect(lines).toHaveLength(10);
    expect(lines[5]).toBe("   ⋮    ⋮    ⋮    ⋮  ⋱    ⋮    ⋮    ⋮    ⋮");
    expect(lines[9]).toBe("  99  100  101  102  …  145  146  147  148");
  });
});
