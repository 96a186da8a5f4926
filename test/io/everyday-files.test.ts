// Files as people have them: each is read rightly, read with a warning, or refused with a remedy.
import { ArgumentError, DMatrix, LimitError, ParseError } from "householder";
import * as io from "householder/io";
import { describe, expect, test } from "vitest";
import {
  errorOf,
  matrixOf,
  npyFile,
  npyHeader,
  rowsOf,
  scratch,
  warningsOf,
  zipOf,
} from "./support.js";

const file = scratch();
let count = 0;
const saved = (text: string | Buffer, extension = "csv") => file(`${count++}.${extension}`, text);

function table(text: string | Buffer, options?, extension?: string) {
  const path = saved(text, extension);
  const [{ matrix, columnNames, rowNames, textColumns }, warnings] = warningsOf(() =>
    io.readTableSync(path, options),
  );
  return { rows: rowsOf(matrix), columnNames, rowNames, textColumns, warnings };
}

describe("read with no options and no warning", () => {
  const BANNER = "%%MatrixMarket matrix coordinate real general\n";

  // prettier-ignore
  test.each<[string, string, unknown[][], object?]>([
    ["dat", "5 6\n7 8\n", [[5, 6], [7, 8]]],
    ["data", "5,6\n7,8\n", [[5, 6], [7, 8]]],
    ["out", "[[5, 6]]", [[5, 6]]],
    ["txt", `${BANNER}2 3 1\n2 2 0.5-100\n`, [[0, 0, 0], [0, 0.5e-100, 0]]],
    ["csv", "?,4\n5,?\n", [[NaN, 4], [5, NaN]]],
    ["csv", '"x","ok"\n2.5,TRUE\n3,false\n', [[2.5, 1], [3, 0]], { columnNames: ["x", "ok"] }],
    ["csv", "True,False\nFalse,False\n", [[1, 0], [0, 0]]],
    ["csv", "seen,FALSE,TRUE\na,3,4\n", [[3, 4]], { columnNames: ["FALSE", "TRUE"] }],
    ["txt", " 0.7654321-101 0.1D+01\n-0.25+120 0.2D+01\n", [[7.654321e-102, 1], [-2.5e119, 2]]],
    ["csv", "item,x\n% salt,1\nsugar,2\n# of eggs,3\n# a note, and more\n# 4,5\n", [[1], [2], [3]],
      { rowNames: ["% salt", "sugar", "# of eggs"] }],
    ["csv", "# rate,50\nitem,x\n% a,1\n% b,2\n", [[1], [2]], { rowNames: ["% a", "% b"] }],
    ["csv", "# of eggs,x\n2,3\n", [[2, 3]], { columnNames: ["# of eggs", "x"] }],
    ["csv", ",a,a\n,1,2\nr,5,6\n", [[5, 6]], { columnNames: ["a/1", "a/2"], rowNames: ["r"] }],
    ["csv", "p,a,a\nq,x,y\nid,,\n0,5,6\n1,7,8\n", [[5, 6], [7, 8]], { columnNames: ["a/x", "a/y"] }],
    ["csv", "x\n5\n6\n\n", [[5], [6]]],
  ])("%s: %j", (extension, text, rows, names) => {
    expect(table(text, {}, extension)).toMatchObject({ rows, textColumns: [], warnings: [], ...names });
  });

  test("the line that pandas leaves for an index without a name is no row", () => {
    const text = ",a,a\n,x,y\n,,\nr,5,6\n";
    expect(table(text, { keepEmptyRows: true })).toMatchObject({ rows: [[5, 6]], warnings: [] });
  });

  test("names that we wrote in quotes stay names", () => {
    for (const name of ["TRUE", "?", "1.5-100", "'TRUE"]) {
      expect(table(`"${name}"\nNaN\n`)).toMatchObject({ rows: [[NaN]], columnNames: [name] });
      expect(table(`"","${name}"\n"${name}",1\n`)).toMatchObject({
        columnNames: [name],
        rowNames: [name],
      });
    }
  });

  test("names like comments, wherever the pieces of a long file end", () => {
    const { rowNames, rows } = table(
      `id,x,y\n${"% share,10.25,2\n% just, a note\n".repeat(40_000)}`,
    );
    expect([rowNames.length, rows.length]).toEqual([40_000, 40_000]);
  });
});

describe("an ambiguous file keeps its reading, and warns once with the option", () => {
  const latin1 = (text: string) => Buffer.from(text, "latin1");

  // prettier-ignore
  test.each<[string | Buffer, unknown[][], string, object, unknown[][]]>([
    ["0,1\n0.5,2.5\n", [[0, 1], [0.5, 2.5]], "{ header: true }", { header: true }, [[0.5, 2.5]]],
    ["0\n0.5\n", [[0], [0.5]], "{ header: false }", { header: false }, [[0], [0.5]]],
    ["0,1,2\n7,8,9\n", [[0, 1, 2], [7, 8, 9]], "{ header: true }", { header: true }, [[7, 8, 9]]],
    ["x,y\n,\n5,6\n,\n", [[5, 6]], "{ keepEmptyRows: true }", { keepEmptyRows: true }, [[NaN, NaN], [5, 6], [NaN, NaN]]],
    ["x\n5\n\n6\n", [[5], [6]], "{ keepEmptyRows: true }", { keepEmptyRows: true }, [[5], [NaN], [6]]],
    ["5,6\n,\n", [[5, 6]], "{ keepEmptyRows: false }", { keepEmptyRows: false }, [[5, 6]]],
    [",,x\na,1,5\na,2,6\n", [[1, 5], [2, 6]], "{ columns: [2] }", { columns: [2] }, [[5], [6]]],
    ["p,1,2\nq,x,y\n0,5,6\n1,7,8\n", [[0, 5, 6], [1, 7, 8]], "{ rowNames: true }", { rowNames: true }, [[5, 6], [7, 8]]],
    ["3 2\n4 5\n6 7\n8 9\n", [[3, 2], [4, 5], [6, 7], [8, 9]], "{ skipLines: 1 }", { skipLines: 1 }, [[4, 5], [6, 7], [8, 9]]],
    ["id,x\na,1\n# b,2\n", [[1], [2]], "{ comments: true }", { comments: true }, [[1]]],
    ["% fat,x\n5,6\n", [[5, 6]], "{ comments: false }", { comments: false }, [[5, 6]]],
    [latin1("\xe2\xe5\xf1,x\n5,6\n"), [[5, 6]], '{ encoding: "windows-1251" }', { encoding: "windows-1251" }, [[5, 6]]],
    [latin1("ma\xb3y,5\ndu\xbfy,6\n"), [[5], [6]], "{ encoding", { encoding: "windows-1250" }, [[5], [6]]],
  ])("%j", (text, rows, advice, options, settled) => {
    expect(table(text)).toMatchObject({ rows, warnings: [expect.stringContaining(advice)] });
    expect(warningsOf(() => io.readTableSync(file(`${count - 1}.csv`)))[1]).toEqual([]);
    expect(table(text, options)).toMatchObject({ rows: settled, warnings: [] });
  });

  test("a blank name of ours is not doubted", () => {
    const text = io.formatCsv(matrixOf([[5, 6]]), { columnNames: ["", "x"], rowNames: ["a"] });
    expect(table(text)).toMatchObject({ columnNames: ["", "x"], warnings: [] });
  });

  test("Western names, and UTF-8, are not doubted", () => {
    expect(table(latin1("Gr\xf6\xdfe,a\xe7\xe3o,\xb5m\xb2\n4,5,6\n")).warnings).toEqual([]);
    expect(table("вес,身長\n5,6\n").warnings).toEqual([]);
  });

  test.each(["float64", "int32"] as const)("what we write in %s is never doubted", (dtype) => {
    // prettier-ignore
    for (const rows of [[[0, 1], [5, 6]], [[0], [2]], [[0, 1, 2], [4, 5, 6]], [[3, 2], [1, 1], [1, 1], [1, 1]]]) {
      expect(table(io.formatCsv(matrixOf(rows, dtype)), { dtype })).toMatchObject({ rows, warnings: [] });
    }
  });
});

describe("columns of text", () => {
  test("readTable keeps them beside the matrix", () => {
    expect(table("6.5,2.5,oak\n7.5,3,elm\n")).toMatchObject({
      rows: [
        [6.5, 2.5],
        [7.5, 3],
      ],
      textColumns: [{ index: 2, name: undefined, values: ["oak", "elm"] }],
    });
    const text = 'id,kind,x,note,y\na,"u, v",1,,2\nb,w,3,late,4\nc,w,5,,6\n';
    const textColumns = [
      { index: 1, name: "kind", values: ["u, v", "w", "w"] },
      { index: 3, name: "note", values: ["", "late", ""] },
    ];
    expect(table(text)).toMatchObject({
      columnNames: ["x", "y"],
      rowNames: ["a", "b", "c"],
      textColumns,
    });
    expect(table(text, { columns: ["y"] })).toMatchObject({ rows: [[2], [4], [6]], textColumns });
    expect(table(text, { rowNames: false }).textColumns.map(({ index }) => index)).toEqual([
      0, 1, 3,
    ]);
  });

  test("at the right of a very wide table", () => {
    const { rows, textColumns } = table(`${"0.5,".repeat(300)}cat\n`.repeat(3));
    expect([rows[2].length, textColumns[0].index]).toEqual([300, 300]);
  });

  test("they and the names count towards maxBytes", () => {
    const long = "n".repeat(500);
    for (const text of [`${long},1\n`, `1,${long}\n`, `${long}\n1\n`]) {
      expect(() => table(text, { maxBytes: 400 })).toThrow(LimitError);
      expect(table(text, { maxBytes: 2000 }).rows).toEqual([[1]]);
    }
  });

  test("missing adds markers, and a number stands for its value", () => {
    const missing = ["-999", "n.d.", "#"];
    expect(table("n.d.,-999.0\n#,4\n5,-999\n", { missing }).rows).toEqual([
      [NaN, NaN],
      [NaN, 4],
      [5, NaN],
    ]);
    expect(() => table("1\n", { missing: [-999] })).toThrow(ArgumentError);
  });
});

describe("a refusal spells out its remedy", () => {
  test.each<[string, string | Buffer, string]>([
    ["csv", "6.5,2.5,oak\n7.5,3,elm\n", "{ columns: [0, 1] }"],
    ["csv", "x,tree\n1O,oak\n2,elm\n3,ash\n", 'got "1O"'],
    ["txt", "2 3\n4 5 6\n7 8 9\n", "{ skipLines: 1 }"],
    ["txt", "# note\n2 1\n4\n7\n", "{ skipLines: 2 }"],
    ["csv", "Title\nRun,3\n1.5,2\n3,4\n", "{ skipLines: 2 }"],
    ["csv", "p,1,2\nq,x,y\n,,\n0,0.5,6\n1,7,8\n", "MultiIndex"],
    ["json", '[{"id":"a","x":1,"y":null}]', "{ columns: ['x', 'y'] }"],
    ["xlsx", "PK\x03\x04", "workbook; save its sheet as CSV"],
    ["xls", Buffer.from("d0cf11e0a1b11ae1", "hex"), "workbook; save its sheet as CSV"],
    ["csv", "<!DOCTYPE html>\n", "a web page"],
  ])("%s: %j", (extension, text, remedy) => {
    const error = errorOf(() => io.readMatrixSync(saved(text, extension)));
    expect(error).toBeInstanceOf(ParseError);
    expect(error.message).toContain(remedy);
  });

  test.each(["oops", "TRUE"])("a column of numbers with a stray %s", (word) => {
    expect(() => table(`x,y\n1,2.5\n3,${word}\n5,6\n`)).toThrow(`{ missing: ["${word}"] }`);
    expect(() => table(`x,y\n3,${word}\n1,2.5\n5,6\n`)).toThrow("{ columns: [0] }");
  });

  test("a number far down a column of text", () => {
    expect(() => table(`${"1.5,a\n".repeat(9000)}2,3\n`)).toThrow(/line 9001.*{ columns: \[0\] }/);
  });

  test("a URL is named, without its password", async () => {
    for (const url of [
      "https://u:secret@files.invalid/a.csv",
      new URL("https://files.invalid/a.csv"),
    ]) {
      await expect(io.readMatrix(url)).rejects.toThrow(
        /the URL "https:\/\/files.invalid\/a.csv".*download/,
      );
    }
  });
});

describe("archives", () => {
  const ints = (...values: number[]) =>
    npyFile(npyHeader("|i1", `(${values.length},)`), Buffer.from(values).toString("hex"));
  const word = (text: string) => npyFile(npyHeader("|S3", "()"), Buffer.from(text).toString("hex"));
  const identity = {
    indices: ints(0, 1),
    indptr: ints(0, 1, 2),
    format: word("csr"),
    shape: ints(2, 2),
    data: ints(1, 1),
  };

  test("a sparse matrix of SciPy's", async () => {
    const path = saved(await zipOf(identity), "npz");
    expect(rowsOf(await io.readMatrix(path))).toEqual([
      [1, 0],
      [0, 1],
    ]);
    await expect(io.readNpz(path)).rejects.toThrow(/sparse.*readMatrix/);
    const outside = saved(await zipOf({ ...identity, indices: ints(0, 2) }), "npz");
    expect(() => io.readMatrixSync(outside)).toThrow(/inside a 2×2/);
  });

  test("an array of labels is refused with the names of the rest", async () => {
    const bytes = await zipOf({ labels: word("abc"), X: ints(4) });
    await expect(io.parseNpz(bytes)).rejects.toThrow(
      /labels.npy.*string array.*{ names: \['X'\] }/,
    );
    expect(rowsOf(await io.readMatrix(new Blob([bytes]), { name: "X" }))).toEqual([[4]]);
  });

  test("any key is a name, and no path", async () => {
    const bytes = await zipOf({ w_0: ints(1), _a_b: ints(2) });
    const renamed = bytes.toString("latin1").replaceAll("w_0", "w:0").replaceAll("_a_b", "/a\\b");
    expect(Object.keys(await io.parseNpz(Buffer.from(renamed, "latin1")))).toEqual([
      "w:0",
      "/a\\b",
    ]);
  });

  test("formatNpz gives the bytes of the file", async () => {
    const a = DMatrix.identity(3);
    const bytes = await io.formatNpz({ a }, { compress: true });
    expect(await io.parseNpz(bytes.buffer)).toEqual({ a });
    expect(await io.parseNpz(await io.formatNpz({}))).toEqual({});
  });
});
