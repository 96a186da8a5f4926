import { complex, LimitError, ParseError } from "householder";
import { parseMatrixMarket } from "householder/io";
import { expect, test } from "vitest";
import { errorOf, rowsOf } from "./support.js";

const text = (kind: string, lines: string) =>
  `%%MatrixMarket ${kind}\n${lines.replaceAll("/", "\n")}\n`;
const read = (kind: string, lines: string, options?) =>
  rowsOf(parseMatrixMarket(text(kind, lines), options));

test.each([
  [
    "matrix array real general",
    "2 2/1/2/3/4",
    [
      [1, 3],
      [2, 4],
    ],
  ],
  [
    "matrix array integer symmetric",
    "2 2/1/2/3",
    [
      [1, 2],
      [2, 3],
    ],
  ],
  [
    "matrix array real skew-symmetric",
    "3 3/1/2/3",
    [
      [0, -1, -2],
      [1, 0, -3],
      [2, 3, 0],
    ],
  ],
  [
    "matrix array complex hermitian",
    "2 2/1 0/2 5/3 0",
    [
      [complex(1), complex(2, -5)],
      [complex(2, 5), complex(3)],
    ],
  ],
  [
    "matrix coordinate complex symmetric",
    "2 2 1/2 1 2 5",
    [
      [complex(0), complex(2, 5)],
      [complex(2, 5), complex(0)],
    ],
  ],
  [
    "matrix coordinate complex skew-symmetric",
    "2 2 1/2 1 2 5",
    [
      [complex(0), complex(-2, -5)],
      [complex(2, 5), complex(0)],
    ],
  ],
  [
    "matrix coordinate real symmetric",
    "2 2 3/1 2 1/1 2 2/2 2 4",
    [
      [0, 3],
      [3, 4],
    ],
  ],
  ["matrix coordinate real general", "1 2 3/1 1 1.5D+00/1 1 -2d-1/1 2 nan", [[1.3, NaN]]],
  [
    "matrix coordinate pattern symmetric",
    "2 2 1/2 1",
    [
      [0, 1],
      [1, 0],
    ],
  ],
  ["vector array real general", "2/5/6", [[5], [6]]],
  ["vector coordinate real general", "2 1/2 6", [[0], [6]]],
  ["MATRIX\tArray  Real GENERAL\r", "% a\r/\r/ 1\t2 \r%b/7 % c//8", [[7, 8]]],
])("%s: %j", (kind, lines, rows) => expect(read(kind, lines)).toEqual(rows));

test("dtype is honoured exactly", () => {
  const sum = "1 1 2/1 1 9007199254740993/1 1 2";
  expect(read("matrix coordinate integer general", sum, { dtype: "int64" })).toEqual([
    [2n ** 53n + 3n],
  ]);
  expect(read("vector coordinate pattern general", "1 1/1", { dtype: "int128" })).toEqual([[1n]]);
  expect(read("vector array complex general", "1/2 0", { dtype: "float32" })).toEqual([[2]]);
  expect(read("vector array real general", "1/2", { dtype: "complex64" })).toEqual([[complex(2)]]);
});

test.each([
  ["matrix array pattern general", "1 1", 1, 29, /a field with values/],
  ["matrix array real symmetric", "2 3", 2, 3, /square, got 2×3/],
  ["matrix array real general", "2 2/1 2/3 4", 3, 3, /the end of the line/],
  ["matrix array real general", "2 2/1/2/3", 6, 1, /4 entries, got the end of the file after 3/],
  ["matrix array real general", "1 1/1,5", 3, 1, /a number, got "1,5"/],
  ["matrix coordinate real general", "2 2 1/1.5 1 1", 3, 1, /row index/],
  ["matrix coordinate complex general", "2 2 1/1 1 1", 3, 5, /imaginary part/],
  ["matrix coordinate real symmetric", "2 2 2/2 1 5/1 2 5", 4, 5, /mirror/],
  ["matrix coordinate real symmetric", "2 2 2/1 2 5/2 1 5", 4, 5, /mirror/],
  ["vector array real general", "1/0.5", 3, 1, /int8 can hold/, "int8"],
  ["vector coordinate integer general", "1 2/1 100/1 100", 4, 3, /int8 cannot hold/, "int8"],
  ["vector array complex general", "1/1 2", 3, 3, /no imaginary part/, "float64"],
])("%s: %j is refused", (kind, lines, line, column, message, dtype?) => {
  const error = errorOf(() => read(kind, lines, { dtype }));
  expect(error).toBeInstanceOf(ParseError);
  expect(error).toMatchObject({ line, column, message: expect.stringMatching(message) });
});

test.each(["100000 100000 0", "0 1e15 0", "1e300 1e300 0"])(
  "the size %s is over the limit",
  (size) => {
    expect(() => read("matrix coordinate real general", size)).toThrow(LimitError);
  },
);
