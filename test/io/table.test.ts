import { ArgumentError, complex, LimitError, ParseError } from "householder";
import { parseCsv, readMatrixSync, readTable, readTableSync } from "householder/io";
import { describe, expect, test } from "vitest";
import { errorOf, rowsOf, scratch } from "./support.js";

const file = scratch();
const read = (text, options?) => rowsOf(parseCsv(text, options));
const table = (text, options?) => {
  const { matrix, ...names } = readTableSync(file("table.csv", text), options);
  return { rows: rowsOf(matrix), ...names };
};

const CLEAN = [
  [1.5, -2, 300],
  [4, 0.25, 6],
];
const utf16 = (text: string) => Buffer.from(text, "utf16le");

describe("tables as programs save them", () => {
  test.each<[string, string | Buffer]>([
    ["commas", "1.5,-2,300\n4,0.25,6\n"],
    ["no last line end", "1.5,-2,300\n4,0.25,6"],
    ["CR LF", "1.5,-2,300\r\n4,0.25,6\r\n"],
    ["CR", "1.5,-2,300\r4,0.25,6\r"],
    ["the end mark of DOS", "1.5,-2,300\r\n4,0.25,6\r\n\x1a"],
    ["a UTF-8 mark", "\ufeff1.5,-2,300\n4,0.25,6\n"],
    ["UTF-16LE", utf16("\ufeff1.5\t-2\t300\r\n4\t0.25\t6\r\n")],
    ["UTF-16BE", utf16("\ufeff1.5,-2,300\n4,0.25,6\n").swap16()],
    ["UTF-16 without a mark", utf16("1.5,-2,300\n4,0.25,6\n")],
    ["semicolons", "1.5;-2;300\n4;0.25;6\n"],
    ["decimal commas", "1,5;-2;300\n4;0,25;6\n"],
    ["decimal commas and tabs", "1,5\t-2\t300\n4\t0,25\t6\n"],
    ["decimal commas and spaces", "1,5 -2 300\n4 0,25 6\n"],
    ["quoted decimal commas", '"1,5",-2,300\n4,"0,25",6\n'],
    ["bars", "1.5|-2|300\n4|0.25|6\n"],
    ["padding", " 1.5 , -2,\t300\u00a0\n4, 0.25, 6 \n"],
    [
      "MATLAB's columns",
      "   1.5000000e+00  -2.0000000e+00   3.0000000e+02\n" +
        "   4.0000000e+00   2.5000000e-01   6.0000000e+00\n",
    ],
    ["spaces and tabs", "1.5 -2\t300\n4 0.25\t6\n"],
    ["other spellings", "+1.5,\u22122,3D2\n4.,.25,6E0\n"],
    ["quotes", '"1.5","-2","300"\n"4","0.25","6"\n'],
    ["a sep line", "sep=:\r\n1.5:-2:300\r\n4:0.25:6\r\n"],
    ["empty rows", "\n,,\n1.5,-2,300\n\n,,\n  \n4,0.25,6\n,,\n"],
    ["trailing separators", "1.5,-2,300,\n4,0.25,6,,\n"],
    ["comments", '# a note, 2" wide\n% 1 2\n1.5 -2 300 # first\n// 7 8 9\n4 0.25 6\n'],
    ["a title", "Results of 2020, run 3\n\n1.5,-2,300\n4,0.25,6\n"],
    ["a padded title", "Results;;\n;;\nx;y;z\n1,5;-2;300\n4;0,25;6\n"],
    ["settings above a header", "Model,X200\nRate,50\nGain,1,2\nx,y,z\n1.5,-2,300\n4,0.25,6\n"],
    ["a title and a ruler", "Run 3 of 5 today\nx y z\n--- --- ---\n1.5 -2 300\n4 0.25 6\n"],
    ["row names without a header", "Run 1\t1.5\t-2\t300\nRun 2\t4\t0.25\t6\n"],
    ["dates as row names", "day,x,y,z\n2020-01-01 10:00,1.5,-2,300\n2020-01-02 10:00,4,0.25,6\n"],
  ])("%s", (_, text) => expect(read(text)).toEqual(CLEAN));

  const xyz = ["x", "y", "z"];
  test.each<[string, string | Buffer, string[], string[]?]>([
    ["a header", "x,y,z\n1.5,-2,300\n4,0.25,6\n", xyz],
    ["numpy.savetxt", "# x y z\n1.5 -2 300\n4 0.25 6\n", xyz],
    ["units", "x,y,z\n[s],[m],(kg)\n1.5,-2,300\n4,0.25,6\n", xyz],
    ["pandas", ",x,y,z\n0,1.5,-2,300\n1,4,0.25,6\n", xyz, ["0", "1"]],
    ["pandas without names", ",0,1,2\n0,1.5,-2,300\n1,4,0.25,6\n", ["0", "1", "2"], ["0", "1"]],
    [
      "pandas, printed",
      "     x     y    z\n0  1.5 -2.00  300\n1  4.0  0.25    6\n",
      xyz,
      ["0", "1"],
    ],
    ["write.csv", '"","x","y","z"\n"1",1.5,-2,300\n"2",4,0.25,6\n', xyz, ["1", "2"]],
    ["write.csv2", '"";"x";"y";"z"\n"a";1,5;-2;300\n"b";4;0,25;6\n', xyz, ["a", "b"]],
    ["write.table", '"x" "y" "z"\n"1" 1.5 -2 300\n"2" 4 0.25 6\n', xyz, ["1", "2"]],
    ["years", ",2019,2020,2021\na,1.5,-2,300\nb,4,0.25,6\n", ["2019", "2020", "2021"], ["a", "b"]],
    ["names like comments", "id,x,y,z\n#1,1.5,-2,300\n# note\n#2,4,0.25,6\n", xyz, ["#1", "#2"]],
    ["names like missing values", "NA,K,Inf\n1.5,-2,300\n4,0.25,6\n", ["NA", "K", "Inf"]],
    ["hard names", '"a,""b""","c\nd",e;f\n1.5,-2,300\n4,0.25,6\n', ['a,"b"', "c\nd", "e;f"]],
    [
      "Windows-1252",
      Buffer.from("\xb0C,\x80,\xb5m\n1.5,-2,300\n4,0.25,6\n", "latin1"),
      ["°C", "€", "µm"],
    ],
  ])("names: %s", (_, text, columnNames, rowNames) => {
    expect(table(text)).toEqual({ rows: CLEAN, columnNames, rowNames });
  });

  test("encoding names a code page", async () => {
    const path = file("cyrillic.csv", Buffer.from("\xe0,\xe1\n1,2\n", "latin1"));
    expect((await readTable(path, { encoding: "windows-1251" })).columnNames).toEqual(["а", "б"]);
  });
});

describe("values", () => {
  test.each([
    ["NA,nan,-NaN,#N/A,null,-1.#IND\n", [[NaN, NaN, NaN, NaN, NaN, NaN]]],
    [
      "#N/A,1\nInf,-infinity\n1e999,1e-999\n",
      [
        [NaN, 1],
        [Infinity, -Infinity],
        [Infinity, 0],
      ],
    ],
    [
      ",2,3\n4,,\n",
      [
        [NaN, 2, 3],
        [4, NaN, NaN],
      ],
    ],
    [
      "1\t\t3\n\t5\t6\n",
      [
        [1, NaN, 3],
        [NaN, 5, 6],
      ],
    ],
    [
      "1,,\n3,4,\n5,6,7\n",
      [
        [1, NaN, NaN],
        [3, 4, NaN],
        [5, 6, 7],
      ],
    ],
    [
      "x,y\n1,\n2,\n",
      [
        [1, NaN],
        [2, NaN],
      ],
    ],
    [
      "id,x,y\na,,\nb,1,2\n",
      [
        [NaN, NaN],
        [1, 2],
      ],
    ],
    ['x\n""\n1\n""\n', [[NaN], [1], [NaN]]],
    [
      '"1,234.5","12,345"\n"1,234,567",2\n',
      [
        [1234.5, 12345],
        [1234567, 2],
      ],
    ],
    [
      "1.234,5;1 234,5\n1'234,5;12.345\n",
      [
        [1234.5, 1234.5],
        [1234.5, 12345],
      ],
    ],
    [
      "1 2.500\n2 5.000\n",
      [
        [1, 2.5],
        [2, 5],
      ],
    ],
    ["1,234;5,678\n", [[1.234, 5.678]]],
    [
      "1,2\n3,4\n",
      [
        [1, 2],
        [3, 4],
      ],
    ],
    [
      "100 200\n300 400\n",
      [
        [100, 200],
        [300, 400],
      ],
    ],
  ])("%j", (text, rows) => expect(read(text)).toEqual(rows));

  test("one complex number makes the table complex", () => {
    const text = "7,(1.5e+00-2e-01j),1 + 2i\n-3i,4+i,(1+-2j)\n";
    expect(read(text)).toEqual([
      [complex(7), complex(1.5, -0.2), complex(1, 2)],
      [complex(0, -3), complex(4, 1), complex(1, -2)],
    ]);
    expect(() => parseCsv(text, { dtype: "float64" })).toThrow(/line 1, column 3.*no imaginary/);
  });

  test("numbers are rounded once", () => {
    const hard = [
      "2.2250738585072011e-308",
      "9007199254740993",
      "4.9e-324",
      "1.7976931348623158e308",
      "8.41e21",
      `9007199254740993.${"0".repeat(80)}1`,
    ];
    expect(read(hard.join(","))).toEqual([hard.map(Number)]);
    // These lie just above, just below and on the middle between 1 and the next float32.
    const ties =
      "1.00000005960464477539062501,1.00000005960464477539062499,1.000000059604644775390625";
    expect(read(ties, { dtype: "float32" })).toEqual([[1 + 2 ** -23, 1, 1]]);
  });

  test("integer dtypes are exact, and refuse what they cannot hold", () => {
    expect(read("9007199254740993,-9223372036854775808,1e18", { dtype: "int64" })).toEqual([
      [2n ** 53n + 1n, -(2n ** 63n), 10n ** 18n],
    ]);
    for (const text of ["1;128", "1,1.5", "1,NaN", "1,,2", "1,\n2,3"]) {
      expect(() => parseCsv(text, { dtype: "int8" })).toThrow(/a value that int8 can hold/);
    }
  });

  test("what first appears far down the file is still understood", () => {
    const start = "1;2;\n".repeat(20000);
    const last = (line: string) => read(start + line).at(-1);
    expect(last("0,5;2,5;7\n")).toEqual([0.5, 2.5, 7]);
    expect(last("1+2i;2;\n")).toEqual([complex(1, 2), complex(2)]);
    expect(errorOf(() => last("0,5;2.5\n"))).toMatchObject({ line: 20001, column: 5 });
    expect(() => last("1.234;2\n")).toThrow(/ambiguous/);
  });

  test("a line may be longer than any piece", () => {
    const count = 1_200_000;
    const row = parseCsv("1.25e-3,".repeat(count) + "7");
    expect([row.nrows, row.ncols, row.get(0, count - 1), row.get(0, count)]).toEqual([
      1,
      count + 1,
      0.00125,
      7,
    ]);
    expect(errorOf(() => parseCsv("1,".repeat(600_000) + "x"))).toMatchObject({
      line: 1,
      column: 1_200_001,
    });
  });
});

describe("an ambiguous table is refused, naming the option that settles it", () => {
  test.each<[string, object, unknown[][]]>([
    [
      "1,234\n5,678\n",
      { delimiter: "," },
      [
        [1, 234],
        [5, 678],
      ],
    ],
    ["1,234\n5,678\n", { decimal: "," }, [[1.234], [5.678]]],
    ["Wert\n1,5\n2,25\n", { decimal: "," }, [[1.5], [2.25]]],
    ["1,05\n2,5\n", { decimal: "," }, [[1.05], [2.5]]],
    ["1,5\n2\n3,25\n", { decimal: "," }, [[1.5], [2], [3.25]]],
    ["1,234\t5\n", { decimal: "." }, [[1234, 5]]],
    ['"1,234",2.5\n', { decimal: "." }, [[1234, 2.5]]],
    [
      "1\t2\n3\t5.000\n",
      { decimal: "," },
      [
        [1, 2],
        [3, 5000],
      ],
    ],
    ["t,x\n-,-\n1,2\n", { header: true }, [[1, 2]]],
    ["1.234;5\n", { decimal: "," }, [[1234, 5]]],
    ["0,1,2\n0.5,1.5,2.5\n", { header: true }, [[0.5, 1.5, 2.5]]],
    [
      "0,1,2\n0.5,1.5,2.5\n",
      { header: false },
      [
        [0, 1, 2],
        [0.5, 1.5, 2.5],
      ],
    ],
    ['"1","2"\n3,4\n', { header: true }, [[3, 4]]],
    [
      "nm,400,500\n1,2,3\n4,5,6\n",
      { header: true },
      [
        [1, 2, 3],
        [4, 5, 6],
      ],
    ],
    [
      "land,2019,2020\na,1,2\nb,3,4\n",
      { header: true },
      [
        [1, 2],
        [3, 4],
      ],
    ],
    ["t,x\ns,m\n1,2\n", { header: true }, [[1, 2]]],
    [
      "my data\n1 5 6\n2 7 8\n",
      { rowNames: false },
      [
        [1, 5, 6],
        [2, 7, 8],
      ],
    ],
    [
      "Run 3\n1 2\n3 4\n",
      { skipLines: 1 },
      [
        [1, 2],
        [3, 4],
      ],
    ],
    [
      "x,kind,y\n1,a b,2\n3,c,4\n",
      { columns: ["y", "x", "y"] },
      [
        [2, 1, 2],
        [4, 3, 4],
      ],
    ],
    [
      "1,a,2\n3,7,4\n5,8,6\n",
      { columns: [0, 2] },
      [
        [1, 2],
        [3, 4],
        [5, 6],
      ],
    ],
    ["12%,1\n15%,2\n", { rowNames: true }, [[1], [2]]],
  ])("%j with %j", (text, options, rows) => {
    const error = errorOf(() => parseCsv(text));
    expect(error).toBeInstanceOf(ParseError);
    expect(error.message).toContain(Object.keys(options)[0]);
    expect(read(text, options)).toEqual(rows);
  });

  test("only a CSV file says that its commas part cells", () => {
    expect(() => readMatrixSync(file("pairs.txt", "1,5\n2,25\n"))).toThrow(/ambiguous/);
  });
});

describe("a faulty table is refused at its fault", () => {
  test.each([
    ["1,2,3\n4,5\n", 2, 3, /expected 3 cells.*got 2/],
    ["1,2\n3,4,5\n", 2, 5, /expected 2 cells/],
    ["1,2\r\n3,x\r\n", 2, 3, /expected a number, got "x"/],
    ["1,2x,3\n4,5,6\n", 1, 3, /"2x"/],
    ["x,y\n1,2x\n4,5\n", 2, 3, /"2x"/],
    ["1 2 3 too high\n4 5 6\n7 8 9\n", 1, 11, /may be data/],
    ["a 1 2 high\nb 3 4\nc 5 6\n", 1, 7, /may be data/],
    ["2x\n3\n4\n", 1, 1, /may be data/],
    ["1.5 kg,2\n2.5 kg,3\n", 1, 1, /kg/],
    ["1,2\nfoo,bar\n3,4\n", 2, 1, /"foo"/],
    ["a,1\nb,2,3\nc,4,5\n", 1, 1, /may be data/],
    ["x,y\n1,5,2,5\n", 1, 1, /a header of 4 names/],
    ["x,y,z\n1,2\n", 1, 1, /a header of 2 names/],
    ["*,*\n1,2\n", 1, 3, /may be data/],
    ["1,2\n#DIV/0!,3\n", 2, 1, /#DIV/],
    ["é,1\nè,0x10\n", 2, 3, /0x10/],
    ['1,2\n3,"4\n5,6\n', 2, 3, /closing quote/],
    ['"title\n1,2\n"3",4\n5,6\n', 1, 1, /closing quote/],
    ["1,5;2.5\n", 1, 5, /decimal mark/],
    ["x,y\n", 1, 1, /header: true/],
    ["", 1, 1, /no data/],
    ["PK\x03\x04", 1, 1, /zip archive/],
  ])("%j", (text, line, column, message) => {
    const error = errorOf(() => parseCsv(text));
    expect(error).toBeInstanceOf(ParseError);
    expect(error.message).toMatch(message);
    expect([error.line, error.column]).toEqual([line, column]);
  });

  test("a declared header does not swallow a faulty first line of data", () => {
    expect(() => parseCsv("x,y\n1,2x\n4,5\n", { header: true })).toThrow(/line 2, column 3/);
  });

  test("half a UTF-16 character", () => {
    expect(() => parseCsv(utf16("\ufeff1,25").subarray(0, -1))).toThrow(/truncated/);
  });

  test("maxBytes counts the matrix exactly", () => {
    expect(read("1,2,\n3,4,\n", { maxBytes: 32 })).toHaveLength(2);
    expect(() => parseCsv("1,2\n3,4\n", { maxBytes: 31 })).toThrow(LimitError);
    expect(() => parseCsv("1,2\n3,4i\n", { maxBytes: 63 })).toThrow(LimitError);
  });

  test.each([
    { delimiter: "ab" },
    { delimiter: "." },
    { decimal: ";" },
    { header: 1 },
    { rowNames: [] },
    { columns: [] },
    { columns: [-1] },
    { columns: ["w"] },
    { skipLines: -1 },
    { encoding: "klingon" },
    { maxBytes: NaN },
  ])("the option %j", (options) => {
    const error = errorOf(() => parseCsv(Buffer.from("x,y\n1,2\n"), options as never));
    expect(error).toBeInstanceOf(ArgumentError);
    expect(error.message).toContain(Object.keys(options)[0]);
  });
});
