import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { buffer } from "node:stream/consumers";
import fc from "fast-check";
import { complex, DMatrix, type Field } from "householder";
import { afterAll, vi } from "vitest";
import yazl from "yazl";

export const DTYPES: Field[] = [
  "float64",
  "float32",
  "complex128",
  "complex64",
  "int8",
  "int16",
  "int32",
  "int64",
  "int128",
];

/** A folder that lasts for the calling test file. `file(name, contents?)` gives a path in it. */
export function scratch() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "householder-"));
  afterAll(() => fs.rmSync(folder, { recursive: true }));
  return (name: string, contents?: string | Uint8Array) => {
    const file = path.join(folder, name);
    if (contents !== undefined) fs.writeFileSync(file, contents);
    return file;
  };
}

/** The rows of a matrix, read through `get`. */
export const rowsOf = (m) =>
  Array.from({ length: m.nrows }, (_, i) => Array.from({ length: m.ncols }, (_, j) => m.get(i, j)));

/** All that a round trip must keep. `toEqual` tells 0 from -0. */
export const contentsOf = (m) => ({ dtype: m.dtype, shape: [m.nrows, m.ncols], rows: rowsOf(m) });

export const matrixOf = (rows, dtype: Field = "float64") =>
  DMatrix.fromFn(rows.length, rows[0].length, (i, j) => rows[i][j], { dtype });

/** For each matrix of a record, its dtype and then its rows. */
export const summaries = (record: Record<string, DMatrix<Field>>) =>
  Object.fromEntries(Object.entries(record).map(([name, m]) => [name, [m.dtype, ...rowsOf(m)]]));

/** What `run` returns, and the messages of the warnings that it gives. */
export function warningsOf<Result>(run: () => Result): [Result, unknown[]] {
  const spy = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  try {
    return [run(), spy.mock.calls.map(([message]) => message)];
  } finally {
    spy.mockRestore();
  }
}

/** One variable of Octave's text format. */
export const octaveText = (name: string, type: string, body: string) =>
  `# name: ${name}\n# type: ${type}\n${body}\n\n\n`;

/** An archive of .npy files. With `declared` it is deflated, and gives that size for the last. */
export async function zipOf(arrays: Record<string, Buffer>, declared?: number) {
  const zip = new yazl.ZipFile();
  for (const [name, bytes] of Object.entries(arrays))
    zip.addBuffer(bytes, `${name}.npy`, { compress: declared !== undefined });
  zip.end();
  const bytes = await buffer(zip.outputStream);
  if (declared) bytes.writeUInt32LE(declared, bytes.lastIndexOf("PK\x01\x02") + 24);
  return bytes;
}

/** What `run` throws. */
export function errorOf(run: () => unknown) {
  try {
    run();
  } catch (error) {
    return error;
  }
  throw new Error("nothing was thrown");
}

function elements(dtype: Field) {
  const bits = Number(dtype.replace(/\D/g, ""));
  if (dtype.startsWith("int")) {
    const limit = 1n << BigInt(bits - 1);
    return fc.bigInt(-limit, limit - 1n).map((value) => (bits > 32 ? value : Number(value)));
  }
  const isSingle = dtype === "float32" || dtype === "complex64";
  // Short numbers are the ones that a table reader could take for something else.
  const short = fc.constantFrom(0, -0, 1, 2, 3, 234, 2019, 2020, 1.125, NaN, Infinity, -Infinity);
  const real = fc.oneof(isSingle ? fc.float() : fc.double(), short);
  return dtype.startsWith("float") ? real : fc.tuple(real, real).map(([re, im]) => complex(re, im));
}

/** Small matrices of a dtype, with extreme values and empty shapes. */
export const matrices = (dtype: Field, least = 0) =>
  fc
    .tuple(
      fc.integer({ min: least, max: 4 }),
      fc.integer({ min: least, max: 4 }),
      fc.array(elements(dtype), { minLength: 16, maxLength: 16 }),
    )
    .map(([nrows, ncols, values]) =>
      DMatrix.fromFn(nrows, ncols, (i, j) => values[4 * i + j], { dtype }),
    );

/** The bytes of a .npy file with this header text and these data, given as hex. */
export function npyFile(header: string, hex = "", version = 1) {
  const length = Buffer.alloc(version === 1 ? 2 : 4);
  length.writeUIntLE(header.length + 1, 0, length.length);
  const start = Buffer.from([0x93, ...Buffer.from("NUMPY"), version, 0]);
  return Buffer.concat([
    start,
    length,
    Buffer.from(`${header}\n`),
    Buffer.from(hex.replaceAll(" ", ""), "hex"),
  ]);
}

export const npyHeader = (descr: string, shape: string, fortran = "False") =>
  `{'descr': '${descr}', 'fortran_order': ${fortran}, 'shape': ${shape}, }`;
