import fs from "node:fs";
import zlib from "node:zlib";
import fc from "fast-check";
import { complex, DMatrix } from "householder";
import * as io from "householder/io";
import { describe, expect, test } from "vitest";
import { randomMatrix } from "../support/dense.js";
import { contentsOf, DTYPES, matrices, matrixOf, npyFile, npyHeader, scratch } from "./support.js";

const file = scratch();
const FORMATS = ["mtx", "npy", "csv", "tsv", "txt", "json"];

describe.each(FORMATS)("%s reads back bit for bit", (format) => {
  test.each(DTYPES.filter((dtype) => format !== "npy" || dtype !== "int128"))("%s", (dtype) => {
    const options = format === "npy" || format === "json" ? {} : { dtype };
    const property = fc.property(matrices(dtype), fc.constantFrom("", "", ".gz"), (m, gz) => {
      const path = file(`m.${format}${gz}`);
      io.writeMatrixSync(path, m);
      expect(contentsOf(io.readMatrixSync(path, options))).toEqual(contentsOf(m));
      fs.rmSync(path);
    });
    fc.assert(property, { seed: 8, numRuns: 40 });
  });

  test("a view that spans many pieces, asynchronously", async () => {
    const view = randomMatrix("complex128", 301, 229).h();
    await io.writeMatrix(file(`large.${format}`), view);
    expect((await io.readMatrix(file(`large.${format}`))).equals(view)).toBe(true);
  });
});

test("any small table reads back without options, with any delimiter", () => {
  const delimiters = fc.constantFrom(",", ";", "\t", " ", "|");
  const property = fc.property(matrices("float64"), delimiters, (m, delimiter) => {
    expect(contentsOf(io.parseCsv(io.formatCsv(m, { delimiter })))).toEqual(contentsOf(m));
  });
  const awkward = [
    [[1, 234]],
    [
      [0, 1, 2],
      [0.5, 0.5, 0.5],
    ],
    [[-0, 5]],
    [[1.125, 2]],
  ];
  const examples = awkward.flatMap((rows) =>
    [",", ";"].map((delimiter) => [matrixOf(rows), delimiter]),
  );
  fc.assert(property, { seed: 8, numRuns: 1000, examples });
});

test("any names read back", () => {
  const pieces = [
    "a",
    "é",
    "1",
    "2020",
    "NA",
    ",",
    ";",
    " ",
    "\t",
    "\n",
    '"',
    "'",
    "=",
    "-",
    "#",
    "%",
    "sep=",
  ];
  const name = fc.string({ unit: fc.constantFrom(...pieces), maxLength: 3 });
  const names = fc.array(name, { minLength: 4, maxLength: 4 });
  const formats = fc.constantFrom("csv", "tsv", "txt");
  const property = fc.property(
    matrices("float64", 1),
    names,
    fc.option(names),
    formats,
    (m, across, down, format) => {
      const written = { columnNames: across.slice(0, m.ncols), rowNames: down?.slice(0, m.nrows) };
      const path = file(`named.${format}`);
      io.writeMatrixSync(path, m, written);
      const { matrix, ...found } = io.readTableSync(path);
      expect([contentsOf(matrix), found]).toEqual([contentsOf(m), written]);
      fs.rmSync(path);
    },
  );
  fc.assert(property, { seed: 8, numRuns: 1000 });
});

test.each([false, true])("an archive reads back (compress: %s)", async (compress) => {
  const entries = DTYPES.slice(0, -1).map((dtype) => [
    dtype,
    fc.sample(matrices(dtype), { seed: 8 })[3],
  ]);
  entries.push(["__proto__", randomMatrix("float64", 400, 350)], ["größe/α", DMatrix.zeros(0, 2)]);
  await io.writeNpz(file("all.npz"), Object.fromEntries(entries), { compress });
  const found = Object.entries(await io.readNpz(file("all.npz")));
  const summary = ([name, m]) => [
    name,
    m.dtype,
    m.size(),
    Buffer.from(io.formatNpy(m)).toString("hex"),
  ];
  expect(found.map(summary)).toEqual(entries.map(summary));
});

const ARCHIVE =
  "UEsDBBQACAgAAAAAIQAAAAAAAAAAAAAAAAAFAAAAYS5ucHmTTlVNUFkBAHYAeydkZXNjcic6ICd8aTEnLCAnZm9y" +
  "dHJhbl9vcmRlcic6IFRydWUsICdzaGFwZSc6ICgxLCAyKSwgfSAgICAgICAgICAgICAgICAgICAgICAgICAgICAg" +
  "ICAgICAgICAgICAgICAgICAgICAgICAgICAgICAgCgECUEsHCDr/k/CCAAAAggAAAFBLAQI/AxQACAgAAAAAIQA6" +
  "/5PwggAAAIIAAAAFAAAAAAAAAAAAAAC0gQAAAABhLm5weVBLBQYAAAAAAQABADMAAAC1AAAAAAA=";

describe("the stored formats", () => {
  const real = matrixOf([
    [0.1, -0, 1e21],
    [NaN, -Infinity, 3],
  ]);
  const imaginary = matrixOf([[complex(0.1, -2), complex(NaN, Infinity)]], "complex64");
  const wide = matrixOf([[2n ** 63n - 1n], [-5n]], "int64");

  test.each([
    [
      "real.mtx",
      real,
      "%%MatrixMarket matrix array real general\n2 3\n0.1\nNaN\n-0.0\n-Inf\n1e+21\n3\n",
    ],
    [
      "complex.mtx",
      imaginary,
      "%%MatrixMarket matrix array complex general\n1 2\n0.1 -2\nNaN Inf\n",
    ],
    [
      "wide.mtx",
      wide,
      "%%MatrixMarket matrix array integer general\n2 1\n9223372036854775807\n-5\n",
    ],
    ["real.csv", real, "0.1,-0.0,1e+21\nNaN,-Inf,3\n"],
    ["real.tsv", real, "0.1\t-0.0\t1e+21\nNaN\t-Inf\t3\n"],
    ["real.txt", real, "0.1 -0.0 1e+21\nNaN -Inf 3\n"],
    ["complex.csv", imaginary, "0.1-2j,NaN+Infj\n"],
    [
      "pair.csv",
      matrixOf([
        [1, 234],
        [5, 678],
      ]),
      "1, 234\n5,678\n",
    ],
    ["empty.csv", DMatrix.zeros(0, 3), "# empty 0x3\n"],
    ["real.json", real, '{"data":[0.1,"NaN","-0","-Infinity",1e+21,3],"nrows":2,"ncols":3}\n'],
    [
      "complex.json",
      imaginary,
      '{"data":[[0.10000000149011612,-2],["NaN","Infinity"]],' +
        '"nrows":1,"ncols":2,"dtype":"complex64"}\n',
    ],
    [
      "wide.json",
      wide,
      '{"data":["9223372036854775807","-5"],"nrows":2,"ncols":1,"dtype":"int64"}\n',
    ],
    [
      "short.npy",
      matrixOf(
        [
          [1, 2],
          [3, -1],
        ],
        "int16",
      ),
      npyFile(npyHeader("<i2", "(2, 2)", "True").padEnd(117), "0100 0300 0200 ffff"),
    ],
  ])("%s", (name, m, contents) => {
    const literal = Buffer.from(contents).toString("latin1");
    io.writeMatrixSync(file(name), m);
    expect(fs.readFileSync(file(name), "latin1")).toBe(literal);
    io.writeMatrixSync(file(`${name}.gz`), m);
    expect(zlib.gunzipSync(fs.readFileSync(file(`${name}.gz`))).toString("latin1")).toBe(literal);
    expect(contentsOf(io.readMatrixSync(file(name, contents), { dtype: m.dtype }))).toEqual(
      contentsOf(m),
    );
  });

  test("names are quoted, and never formulas", () => {
    const names = { columnNames: ["=A1", 'say "x"', "2020"], rowNames: ["@a", "7"] };
    expect(io.formatCsv(real, names)).toBe(
      `"","'=A1","say ""x""","'2020"\n"'@a",0.1,-0.0,1e+21\n"7",NaN,-Inf,3\n`,
    );
  });

  test("a table without rows keeps its names", () => {
    io.writeMatrixSync(file("bare.txt"), DMatrix.zeros(0, 2), { columnNames: ["a,b", "c"] });
    const { matrix, columnNames } = io.readTableSync(file("bare.txt"));
    expect([matrix.size(), columnNames]).toEqual([
      [0, 2],
      ["a,b", "c"],
    ]);
  });

  test("an archive", async () => {
    const literal = Buffer.from(ARCHIVE, "base64");
    await io.writeNpz(file("one.npz"), { a: matrixOf([[1, 2]], "int8") });
    expect(fs.readFileSync(file("one.npz")).toString("base64")).toBe(ARCHIVE);
    const { a } = await io.readNpz(file("one.npz", literal));
    expect(contentsOf(a)).toEqual({ dtype: "int8", shape: [1, 2], rows: [[1, 2]] });
  });
});
