// Files of a megabyte or more are read by the addon, in pieces and on several threads.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { DMatrix, ParseError } from "householder";
import { formatNpy, readMatrix, readMatrixSync } from "householder/io";
import { afterAll, expect, test } from "vitest";

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "householder-"));
const file = path.join(folder, "large.npy");
afterAll(() => fs.rmSync(folder, { recursive: true }));

/** A file in C order holds the transpose's elements, under the matrix's own shape. */
function inCOrder(matrix) {
  const bytes = Buffer.from(formatNpy(matrix));
  bytes.write("False,", bytes.indexOf("True, "));
  const rows = Buffer.from(matrix.toRowMajor().buffer);
  rows.copy(bytes, bytes.length - rows.length);
  return bytes;
}

test.each([
  ["float64", 517, 389],
  ["float64", 1013, 811],
  ["float32", 3, 300_001],
  ["complex128", 40_003, 3],
  ["int8", 1201, 1103],
  ["int64", 200_000, 1],
])("%s %i×%i reads back in both orders", async (dtype, nrows, ncols) => {
  const matrix = DMatrix.fromFn(nrows, ncols, (i, j) => (7 * i + 13 * j) % 127, { dtype });
  for (const bytes of [formatNpy(matrix), inCOrder(matrix)]) {
    fs.writeFileSync(file, bytes);
    expect(readMatrixSync(file).equals(matrix)).toBe(true);
    expect((await readMatrix(file)).equals(matrix)).toBe(true);
  }
});

test("a large file that is too short or too long is refused", () => {
  const bytes = inCOrder(DMatrix.ones(500, 400));
  for (const wrong of [bytes.subarray(0, -1), Buffer.concat([bytes, Buffer.of(0)])]) {
    fs.writeFileSync(file, wrong);
    expect(() => readMatrixSync(file)).toThrow(ParseError);
  }
});
