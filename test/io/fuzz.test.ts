// Mutates valid files, and expects a matrix or a typed error. `npm run fuzz:io` runs for longer.
import zlib from "node:zlib";
import { complex, LimitError, ParseError } from "householder";
import * as io from "householder/io";
import { expect, test, vi } from "vitest";
import { seeded } from "../support/dense.js";
import { everyKind, matBuilder } from "./mat-files.js";
import { matrixOf, npyFile, npyHeader, octaveText, zipOf } from "./support.js";

const isLong = import.meta.env.MODE === "long";
const ROUNDS = isLong ? 60_000 : 600;
const SEED = Number(process.env.FUZZ_SEED ?? 1);
vi.spyOn(process, "emitWarning").mockImplementation(() => {});

const SPLICES = [
  ...'\0\r\n\t ",;.+-#%()[]{}:\\eEij09é',
  ...[
    "\r\n",
    '""',
    "NaN",
    "-Inf",
    "1e999",
    "1e-99999",
    "4294967296",
    "9".repeat(60),
    "sep=;\n",
    "1,234",
    "# empty 0x2\n",
  ],
].map((text) => Buffer.from(text));

function mutated(original: Buffer, random: () => number) {
  const below = (limit: number) => Math.floor(random() * limit);
  let bytes = original;
  for (let edits = 1 + below(4); edits > 0; edits--) {
    const [at, from] = [below(bytes.length + 1), below(bytes.length)];
    const insert = [
      SPLICES[below(SPLICES.length)],
      Buffer.of(below(256)),
      bytes.subarray(from, from + below(20)),
      Buffer.of(),
    ][below(4)];
    const removed = [0, 1, insert.length, insert.length, below(9), below(9) ? 0 : bytes.length][
      below(6)
    ];
    bytes = Buffer.concat([bytes.subarray(0, at), insert, bytes.subarray(at + removed)]);
  }
  return bytes;
}

const sample = matrixOf(
  [
    [complex(1.5, -2), complex(NaN)],
    [complex(3e30), complex(0, 4)],
  ],
  "complex64",
);

async function archive(compress: boolean) {
  return await io.formatNpz({ a: sample, b: sample.real() }, { compress });
}

function matFile(isBigEndian: boolean, isCompressed: boolean) {
  const builder = matBuilder(isBigEndian);
  return builder.file(
    ...everyKind(builder).map((each) => (isCompressed ? builder.compressed(each) : each)),
  );
}

/** The arrays of a sparse matrix are mutated before they are archived, or the checksum would tell. */
async function readSparse(bytes: Buffer, options) {
  const [format, ...arrays] = bytes.toString("latin1").split("|");
  const array = (shape: string, k: number) => {
    const digits = Buffer.from(arrays[k] ?? "", "latin1").map((code) => code - 48);
    return npyFile(
      npyHeader("|i1", shape.replace("n", `${digits.length}`)),
      Buffer.from(digits).toString("hex"),
    );
  };
  const [first, second] = [array("(n,)", 2), array("(n,)", 3)];
  const archive = await zipOf({
    format: npyFile(npyHeader("|S3", "()"), Buffer.from(format).toString("hex")),
    shape: array("(n,)", 0),
    data: array({ bsr: "(1, 2, 2)", dia: "(2, 2)" }[format] ?? "(n,)", 1),
    ...(format === "coo" ? { row: first, col: second } : { indices: first, indptr: second }),
    ...(format === "dia" ? { offsets: first } : {}),
  });
  return await io.readMatrix(new Blob([archive]), options);
}

async function readInPieces(bytes: Buffer, options) {
  for await (const piece of io.readRows(new Blob([bytes]), { ...options, rows: 2 }))
    piece.dispose();
}

const TABLES = [
  "id,x,kind,ok\n% a,?,u,TRUE\n,,,\nb,0.5-100,v,FALSE\n",
  ",a,a\n,x,y\nid,,\n0,1,2\n1,3,4\n",
  "1.5,2,3\n4,5e-3,\n",
  'Title\r\n"";"x";"y"\r\n"a";1,5;NA\r\n"b";1.234,5;2\r\n',
  "# x y\n1 2 # note\n(1+2j) 9007199254740993\n",
  "sep=|\nx|y\n[s]|[m]\n1|2\n",
  '"x" "y"\n"1" 1 2\n"2" 3 4\n',
  ",0,1\n0,1,234\n1,2,345\n",
  '# empty 0x2\n"a","b"\n',
  Buffer.from("\ufeffx\ty\n1\t2\n", "utf16le"),
  zlib.gzipSync("1,2\n3,4\n".repeat(9)),
];
const TABLE_OPTIONS = [
  {},
  {},
  {},
  { header: true },
  { header: false },
  { decimal: "," },
  { delimiter: " " },
  { rowNames: true },
  { columns: [1, 0] },
  { skipLines: 1 },
  { keepEmptyRows: true, missing: ["2"] },
  { comments: false },
];

test.each([
  ["tables", io.parseCsv, () => TABLES, TABLE_OPTIONS],
  [
    "tables with text",
    (bytes, options) => io.readTable(new Blob([bytes]), options),
    () => TABLES,
    TABLE_OPTIONS,
  ],
  ["rows in pieces", readInPieces, () => [...TABLES, io.formatNpy(sample)], TABLE_OPTIONS],
  [
    "MAT-files",
    (bytes, options) => io.readMat(new Blob([bytes]), options),
    () => [matFile(false, false), matFile(true, false), matFile(false, true)],
  ],
  [
    "Octave",
    (bytes, options) => io.readMat(new Blob([bytes]), options),
    () => [
      octaveText("a", "complex matrix", "# rows: 1\n# columns: 2\n (1,2) (3,4)") +
        octaveText("r", "range", "1 4 2"),
      octaveText("s", "sparse matrix", "# nnz: 1\n# rows: 2\n# columns: 2\n1 2 3"),
      octaveText("p", "permutation matrix", "# size: 2\n# orient: c\n2\n1"),
      octaveText("i", "uint8 matrix", "# ndims: 2\n 1 2\n 3\n 4"),
      octaveText(
        "c",
        "cell",
        `# rows: 1\n# columns: 1\n${octaveText("e", "string", "# length: 1\nx")}`,
      ),
    ],
  ],
  [
    "sparse archives",
    readSparse,
    () => [
      "csr|22|56|01|012",
      "csc|23|5|1|0011",
      "coo|22|56|01|11",
      "dia|22|5678|01",
      "bsr|22|5678|0|01",
    ],
  ],
  [
    "Matrix Market",
    io.parseMatrixMarket,
    () => [
      io.formatMatrixMarket(sample),
      "%%MatrixMarket matrix coordinate real skew-symmetric\n% c\n3 3 2\n2 1 1.5\n1 3 2D1\n",
      "%%MatrixMarket matrix array integer symmetric\n2 2\n1\n2\n3\n",
      "%%MatrixMarket vector coordinate pattern general\n3 1\n2\n",
    ],
  ],
  [
    "npy",
    io.parseNpy,
    () => [
      io.formatNpy(sample),
      npyFile(npyHeader(">u2", "(2, 2)"), "0001 0002 0003 0004", 2),
      npyFile(npyHeader("<f2", "()"), "003e"),
    ],
  ],
  [
    "JSON",
    (bytes, options) => io.readTable(new Blob([bytes]), { ...options, format: "json" }),
    () => [
      JSON.stringify(sample),
      '[["x","y"],[1,null],[true,"2"]]',
      '[{"a":1,"b":"c, d"},{"e":2,"a":{"mathjs":"Complex","re":1,"im":2}}]',
      '{"mathjs":"DenseMatrix","data":[[1,2],[3,4]],"size":[2,2]}',
      '{"mathjs":"SparseMatrix","values":[5,6],"index":[0,1],"ptr":[0,1,2],"size":[2,2]}',
      '{"a":{"b":["c,d"]},"data":["9007199254740993",null],"nrows":1,"ncols":2}',
    ],
  ],
  [
    "npz",
    (bytes, options) => io.parseNpz(bytes, options),
    async () => [await archive(false), await archive(true)],
  ],
])("%s", { timeout: isLong ? 3_600_000 : undefined }, async (_, read, seeds, variants = [{}]) => {
  const random = seeded(SEED);
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const originals = (await seeds()).map((seed) => Buffer.from(seed));
  const counts = { read: 0, refused: 0 };
  for (let round = 0; round < ROUNDS; round++) {
    const bytes = mutated(pick(originals), random);
    const dtype = pick([undefined, undefined, undefined, "float32", "complex64", "int8", "int128"]);
    const options = { ...pick(variants), dtype, maxBytes: 2 ** 20 };
    try {
      await read(bytes, options);
      counts.read++;
    } catch (cause) {
      counts.refused++;
      if (cause instanceof ParseError || cause instanceof LimitError) continue;
      throw new Error(`${JSON.stringify([bytes.toString("latin1"), options])} fails untyped`, {
        cause,
      });
    }
  }
  expect(Math.min(counts.read, counts.refused)).toBeGreaterThan(0);
});
