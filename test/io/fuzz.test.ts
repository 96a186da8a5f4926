// Mutates valid files, and expects a matrix or a typed error. `npm run fuzz:io` runs for longer.
import fs from "node:fs";
import zlib from "node:zlib";
import { complex, LimitError, ParseError } from "householder";
import * as io from "householder/io";
import { expect, test } from "vitest";
import { seeded } from "../support/dense.js";
import { matrixOf, npyFile, npyHeader, scratch } from "./support.js";

const isLong = import.meta.env.MODE === "long";
const ROUNDS = isLong ? 60_000 : 600;
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const file = scratch();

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
  await io.writeNpz(file("seed.npz"), { a: sample, b: sample.real() }, { compress });
  return fs.readFileSync(file("seed.npz"));
}

const TABLES = [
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
];

test.each([
  ["tables", io.parseCsv, () => TABLES, TABLE_OPTIONS],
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
    (bytes, options) => io.readMatrixSync(file("fuzz.json", bytes), options),
    () => [
      JSON.stringify(sample),
      '{"a":{"b":["c,d"]},"data":["9007199254740993",null],"nrows":1,"ncols":2}',
    ],
  ],
  [
    "npz",
    (bytes, options) => io.readNpz(file("fuzz.npz", bytes), options),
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
