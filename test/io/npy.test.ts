import fs from "node:fs";
import { ArgumentError, complex, DMatrix, DTypeError, LimitError, ParseError } from "householder";
import { formatNpy, parseNpy, readNpz, writeNpz } from "householder/io";
import { describe, expect, test } from "vitest";
import { contentsOf, errorOf, matrixOf, npyFile, npyHeader, rowsOf, scratch } from "./support.js";

const file = scratch();
const read = (descr: string, shape: string, hex: string, options?) =>
  parseNpy(npyFile(npyHeader(descr, shape), hex), options);

test.each([
  ["|b1", "00 01", "int8", [0, 1]],
  ["|i1", "ff 01", "int8", [-1, 1]],
  ["|u1", "ff 01", "int16", [255, 1]],
  [">i2", "fffe 0100", "int16", [-2, 256]],
  [">u2", "fffe 0100", "int32", [65534, 256]],
  ["<u4", "feffffff 01000000", "int64", [2n ** 32n - 2n, 1n]],
  [">u8", "fffffffffffffffe 0000000100000002", "int128", [2n ** 64n - 2n, 2n ** 32n + 2n]],
  ["<f2", "003e 0180", "float32", [1.5, -(2 ** -24)]],
  [">f2", "7bff fc00", "float32", [65504, -Infinity]],
  [">f8", "3ff8000000000000 8000000000000000", "float64", [1.5, -0]],
  [">c8", "3f800000 40000000 c0400000 00000000", "complex64", [complex(1, 2), complex(-3)]],
])("%s", (descr, hex, dtype, values) => {
  expect(contentsOf(read(descr, "(2,)", hex))).toEqual({
    dtype,
    shape: [2, 1],
    rows: values.map((value) => [value]),
  });
});

test.each([1, 2, 3])("version %i, in both orders", (version) => {
  const rows = (header: string) => rowsOf(parseNpy(npyFile(header, "01 02 03 04 05 06", version)));
  expect(rows(npyHeader("|i1", "(2, 3)"))).toEqual([
    [1, 2, 3],
    [4, 5, 6],
  ]);
  expect(rows('{"shape":(2L,3L),"fortran_order":True,"descr":"i1"}')).toEqual([
    [1, 3, 5],
    [2, 4, 6],
  ]);
});

test("0-D and empty arrays", () => {
  expect(rowsOf(read("|i1", "()", "07"))).toEqual([[7]]);
  expect(read("<f2", "(0, 3)", "").size()).toEqual([0, 3]);
});

test.each([
  [700, 501],
  [2, 300_001],
])("a %i×%i array in C order spans many pieces", (nrows, ncols) => {
  const data = Float64Array.from({ length: nrows * ncols }, (_, k) => k);
  const m = parseNpy(
    Buffer.concat([npyFile(npyHeader("<f8", `(${nrows}, ${ncols})`)), Buffer.from(data.buffer)]),
  );
  expect(data.every((k) => m.get(Math.floor(k / ncols), k % ncols) === k)).toBe(true);
});

test("dtype converts, but never truncates or wraps", () => {
  expect(rowsOf(read(">f4", "(1, 1)", "40000000", { dtype: "int64" }))).toEqual([[2n]]);
  expect(rowsOf(read("|u1", "(1, 1)", "02", { dtype: "complex64" }))).toEqual([[complex(2)]]);
  expect(() => read(">f4", "()", "3fc00000", { dtype: "int32" })).toThrow(
    /int32 can hold, got 1.5/,
  );
  expect(() => read("|u1", "()", "80", { dtype: "int8" })).toThrow(/int8 can hold, got 128/);
  expect(() => read(">c8", "()", "00000000 40000000", { dtype: "float32" })).toThrow(/complex/);
});

test.each([
  [npyFile(npyHeader("|O", "(1,)"), "80"), /object array/],
  [npyFile("{'descr': [('a', '<f8')], 'fortran_order': False, 'shape': (1,), }"), /structured/],
  [npyFile(npyHeader("<U3", "(1,)")), /string array/],
  [npyFile(npyHeader("<M8[ns]", "(1,)")), /datetime/],
  [npyFile(npyHeader("<f16", "(1,)")), /long double/],
  [npyFile(npyHeader("|i1", "(1, 1, 1)"), "00"), /3-D/],
  [npyFile(npyHeader("|i1", "(-1,)")), /non-negative/],
  [npyFile(npyHeader("|i1", "(1,)", "exit()"), "00"), /a header with/],
  [npyFile(npyHeader("|i1", "(1,)"), "00", 4), /version 4.0/],
  [npyFile(npyHeader("<f8", "(1,)"), "00"), /8 bytes of data, got a truncated file with 1/],
  [npyFile(npyHeader("|i1", "(1,)"), "00 00"), /more data/],
  [npyFile(npyHeader("|i1", "(1,)")).subarray(0, 30), /truncated/],
  [Buffer.from("PK\x03\x04 and so on"), /readNpz/],
])("refusal %#", (bytes, message) => {
  const error = errorOf(() => parseNpy(bytes));
  expect(error).toBeInstanceOf(ParseError);
  expect(error.message).toMatch(message);
});

test("the limit applies to the widened matrix, before any data are read", () => {
  expect(() => read("<f8", "(100000, 100000)", "")).toThrow(LimitError);
  expect(() => read("|u1", "(2,)", "00 00", { maxBytes: 3 })).toThrow(LimitError);
});

test("NumPy has no int128", () => {
  expect(() => formatNpy(DMatrix.zeros(1, 1, { dtype: "int128" }))).toThrow(DTypeError);
});

describe("archives", () => {
  const pair = { a: matrixOf([[1, 2]]), b: matrixOf([[3]]) };

  test("names picks arrays, and maxBytes bounds their sum", async () => {
    await writeNpz(file("pair.npz"), pair);
    expect(Object.keys(await readNpz(file("pair.npz"), { names: ["b"], maxBytes: 8 }))).toEqual([
      "b",
    ]);
    await expect(readNpz(file("pair.npz"), { maxBytes: 23 })).rejects.toThrow(LimitError);
    await expect(readNpz(file("pair.npz"), { names: ["c"] })).rejects.toThrow(/"a", "b", got "c"/);
  });

  test("damage is found", async () => {
    await writeNpz(file("pair.npz"), pair);
    const bytes = fs.readFileSync(file("pair.npz"));
    await expect(readNpz(file("cut.npz", bytes.subarray(0, -5)))).rejects.toThrow(ParseError);
    bytes[bytes.indexOf("NUMPY") + 130] ^= 1;
    await expect(readNpz(file("flipped.npz", bytes))).rejects.toThrow(/a\.npy.*checksum/);
  });

  test.each([
    { "../a": pair.a },
    { "": pair.a },
    { "a\\b": pair.a },
    { a: [[1]] },
    new Map(),
    null,
  ])("record %# is refused", async (record) => {
    await expect(writeNpz(file("refused.npz"), record as never)).rejects.toThrow(ArgumentError);
    expect(fs.existsSync(file("refused.npz"))).toBe(false);
  });
});
