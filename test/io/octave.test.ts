import { complex, ParseError } from "householder";
import { parseCsv, readMat, readMatrixSync, readTableSync } from "householder/io";
import { expect, test } from "vitest";
import { errorOf, octaveText as saved, rowsOf, scratch, summaries } from "./support.js";

const file = scratch();
const sized = (nrows: number, ncols: number) => `# rows: ${nrows}\n# columns: ${ncols}\n`;
const zero = complex(0);

test.each<[string, string, ...unknown[]]>([
  ["scalar", "2.5", "float64", [2.5]],
  ["global scalar", "NA", "float64", [NaN]],
  ["float complex scalar", "(1,-Inf)", "complex64", [complex(1, -Infinity)]],
  ["bool", "1", "int8", [1]],
  ["uint64 scalar", "18446744073709551615", "int128", [2n ** 64n - 1n]],
  ["matrix", `${sized(2, 2)} 1 2\n 3 4`, "float64", [1, 2], [3, 4]],
  ["null_matrix", sized(0, 0), "float64"],
  ["complex matrix", `${sized(1, 2)} (1,2) (3,NA)`, "complex128", [complex(1, 2), complex(3, NaN)]],
  ["int32 matrix", "# ndims: 2\n 2 2\n 1\n 2\n 3\n 4", "int32", [1, 3], [2, 4]],
  ["bool matrix", "# ndims: 2\n 1 2\n 0\n 1", "int8", [0, 1]],
  ["float diagonal matrix", `${sized(2, 3)}4\n5`, "float32", [4, 0, 0], [0, 5, 0]],
  [
    "permutation matrix",
    "# size: 3\n# orient: c\n2\n3\n1",
    "float64",
    [0, 0, 1],
    [1, 0, 0],
    [0, 1, 0],
  ],
  [
    "permutation matrix",
    "# size: 3\n# orient: r\n2\n3\n1",
    "float64",
    [0, 1, 0],
    [0, 0, 1],
    [1, 0, 0],
  ],
  ["double_range", "# base, limit, increment\n0 0.3 0.1", "float64", [0, 0.1, 0.2, 0.3]],
  ["range", "# base, limit, increment\n5 0 -2", "float64", [5, 3, 1]],
  ["range", "# base, length, increment\n7 2 0", "float64", [7, 7]],
  ["sparse matrix", `# nnz: 2\n${sized(2, 3)}1 1 8\n2 3 9`, "float64", [8, 0, 0], [0, 0, 9]],
  ["sparse bool matrix", `# nnz: 0\n${sized(1, 2)}`, "int8", [0, 0]],
  [
    "sparse complex matrix",
    `# nnz: 1\n${sized(1, 2)}1 2 (0,1)`,
    "complex128",
    [zero, complex(0, 1)],
  ],
  ["lazy_index", saved("index_value", "matrix", `${sized(1, 2)} 2 4`), "float64", [2, 4]],
])("%s: %j", async (type, body, ...wanted) => {
  const text = `# Created by Octave 9.2.0\n${saved("a", type, body)}${saved("b", "scalar", "1")}`;
  for (const form of [text, text.replaceAll("\n", "\r\n").replaceAll("#", "%")]) {
    expect(summaries(await readMat(new Blob([form])))).toEqual({ a: wanted, b: ["float64", [1]] });
  }
});

test("two variables are not stacked", async () => {
  const text =
    saved("P", "matrix", `${sized(2, 2)} 1 2\n 3 4`) + saved("q", "matrix", `${sized(1, 2)} 5 6`);
  const path = file("two.txt", text);
  expect(Object.values(await readMat(path)).map((m) => m.size())).toEqual([
    [2, 2],
    [1, 2],
  ]);
  expect(() => readMatrixSync(path)).toThrow(/{ name: 'P' }.*'P', 'q'/);
  expect(() => parseCsv(text)).toThrow(ParseError);
  expect(rowsOf(readMatrixSync(path, { name: "q" }))).toEqual([[5, 6]]);
  expect(rowsOf(readMatrixSync(path, { name: "q", columns: [1] }))).toEqual([[6]]);
});

test("a keyword does not name a column, and a table's own notes are not Octave's", () => {
  const { matrix, columnNames } = readTableSync(
    file("v.txt", saved("v", "matrix", `${sized(2, 1)} 8\n 9`)),
  );
  expect([rowsOf(matrix), columnNames]).toEqual([[[8], [9]], undefined]);
  expect(rowsOf(parseCsv("# name: run 4\n# type: calibration\n1.5 2 3\n"))).toEqual([[1.5, 2, 3]]);
});

test("what cells, structs and strings hold is not taken for variables", async () => {
  const fake = saved("x", "scalar", "666");
  const cell = saved("c", "cell", sized(1, 2) + saved("<cell-element>", "scalar", "1").repeat(2));
  const path = file(
    "mixed.mat",
    saved("s", "scalar struct", `# ndims: 2\n 1 1\n# length: 2\n${cell}${fake}`) +
      saved("x", "scalar", "3") +
      saved("t", "string", `# elements: 1\n# length: ${fake.length}\n${fake}`) +
      saved("f", "function handle", `@<anonymous>\n@(y) x + y\n# length: 1\n${fake}`) +
      saved("cube", "matrix", "# ndims: 3\n 1 1 2\n 1\n 2") +
      saved("y", "scalar", "4"),
  );
  await expect(readMat(path)).rejects.toThrow(/s: .*"scalar struct"; pass { names: \['x', 'y'\] }/);
  expect(summaries(await readMat(path, { names: ["x", "y"] }))).toEqual({
    x: ["float64", [3]],
    y: ["float64", [4]],
  });
});

test.each([
  ["matrix", `${sized(2, 2)} 1 2\n 3`, /4 values.*only 3/],
  ["matrix", `${sized(1, 1)} 1 2`, /the end of "a"/],
  ["matrix", `${sized(1, 1)} one`, /a number/],
  ["matrix", "# rows: 1\n 1", /# columns/],
  ["sparse matrix", `# nnz: 1\n${sized(1, 1)}2 1 5`, /inside a 1×1/],
  ["permutation matrix", "# size: 2\n# orient: c\n1\n1", /a permutation/],
  ["range", "# base, limit, increment\n0 Inf 1", /finite/],
])("a faulty %s: %j", (type, body, message) => {
  const error = errorOf(() => parseCsv(saved("a", type, body)));
  expect(error).toBeInstanceOf(ParseError);
  expect(error.message).toMatch(message);
});
