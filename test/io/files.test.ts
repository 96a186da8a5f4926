import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import zlib from "node:zlib";
import { ArgumentError, DMatrix, DTypeError, LimitError, ParseError } from "householder";
import * as io from "householder/io";
import { afterEach, describe, expect, test, vi } from "vitest";
import { errorOf, matrixOf, rowsOf, scratch } from "./support.js";

const file = scratch();
const m = matrixOf([[1, 2]]);
const hasPermissions = process.platform !== "win32" && process.getuid?.() !== 0;

afterEach(() => vi.restoreAllMocks());

describe("choosing a format", () => {
  test("by extension in any case, or by option", async () => {
    await io.writeMatrix(pathToFileURL(file("a.TSV")), m);
    expect(fs.readFileSync(file("a.TSV"), "utf8")).toBe("1\t2\n");
    await io.writeMatrix(file("a.dat"), m, { format: "npy.gz" });
    expect(rowsOf(io.parseNpy(zlib.gunzipSync(fs.readFileSync(file("a.dat")))))).toEqual([[1, 2]]);
    expect(rowsOf(await io.readMatrix(file("a.dat"), { format: "npy" }))).toEqual([[1, 2]]);
  });

  test.each<[() => unknown, RegExp]>([
    [() => io.writeMatrixSync(file("a.dat"), m), /\{ format: "csv" \}/],
    [() => io.writeMatrixSync(file("a.npz"), m), /writeNpz/],
    [() => io.writeMatrixSync(file("a.xlsx"), m), /workbook/],
    [() => io.readMatrixSync("a.csv", { format: "xlsx" as never }), /format to be one of/],
    [() => io.readMatrixSync(3 as never), /path/],
    [() => io.readMatrixSync("a\0.csv"), /path/],
    [() => io.readMatrixSync("a.csv", "utf8" as never), /options object/],
    [() => io.parseNpy("text" as never), /Uint8Array/],
    [() => io.parseCsv(undefined as never), /a string/],
    [() => io.formatCsv([[1]] as never), /a matrix/],
    [() => io.formatCsv(m, { columnNames: ["a"] }), /2 strings/],
    [() => io.formatCsv(m, { rowNames: ["a"] }), /columnNames/],
    [() => io.formatCsv(m, { delimiter: "e" as never }), /delimiter/],
    [() => io.writeMatrixSync(file("a.npy"), m, { columnNames: ["a", "b"] }), /no names/],
  ])("bad call %#", (call, message) => {
    const error = errorOf(call);
    expect(error).toBeInstanceOf(ArgumentError);
    expect(error.message).toMatch(message);
  });
});

describe("the file system", () => {
  test.each<[() => Promise<unknown>, string, RegExp]>([
    [
      () => io.readMatrix(file("none.csv")),
      "ENOENT",
      /cannot read .*none.csv: there is no such file/,
    ],
    [() => io.readNpz(file("none.npz")), "ENOENT", /no such file/],
    [() => io.readMatrix(file("."), { format: "csv" }), "EISDIR", /a folder/],
    [() => io.writeMatrix(file("none/a.csv"), m), "ENOENT", /its folder does not exist/],
    [() => io.writeNpz(file("none/a.npz"), { m }), "ENOENT", /its folder does not exist/],
    [() => io.writeMatrix(file("."), m, { format: "csv" }), "EISDIR", /a folder/],
  ])("failure %#", async (call, systemCode, message) => {
    const error = await call().catch((reason) => reason);
    expect(error).toBeInstanceOf(io.FileError);
    expect(error).toMatchObject({ systemCode, message: expect.stringMatching(message) });
  });

  test.runIf(hasPermissions)("a read-only folder or file is not written", () => {
    fs.mkdirSync(file("locked"), 0o555);
    expect(() => io.writeMatrixSync(file("locked/a.csv"), m)).toThrow(/permission is denied/);
    fs.chmodSync(file("locked.csv", "old"), 0o444);
    expect(() => io.writeMatrixSync(file("locked.csv"), m)).toThrow(/permission is denied/);
  });

  test("a failed write leaves the old file whole, and nothing else", () => {
    fs.mkdirSync(file("full"));
    const target = file("full/a.npy", "old");
    expect(() => io.writeMatrixSync(target, DMatrix.zeros(1, 1, { dtype: "int128" }))).toThrow(
      DTypeError,
    );
    const full = Object.assign(new Error("full"), { code: "ENOSPC", syscall: "write" });
    const { writeSync } = fs;
    vi.spyOn(fs, "writeSync")
      .mockImplementationOnce(writeSync)
      .mockImplementationOnce(() => {
        throw full;
      });
    expect(() => io.writeMatrixSync(target, m)).toThrow(/the disk is full/);
    expect([fs.readdirSync(path.dirname(target)), fs.readFileSync(target, "utf8")]).toEqual([
      ["a.npy"],
      "old",
    ]);
  });

  test.skipIf(process.platform === "win32")(
    "a link is followed, and permissions are kept",
    async () => {
      fs.chmodSync(file("private.csv", "old"), 0o640);
      fs.symlinkSync(file("private.csv"), file("link.csv"));
      await io.writeMatrix(file("link.csv"), m);
      expect(fs.readFileSync(file("private.csv"), "utf8")).toBe("1,2\n");
      expect(fs.statSync(file("private.csv")).mode & 0o777).toBe(0o640);
    },
  );

  test.skipIf(process.platform === "win32")(
    "a dangling link is followed, and a loop is not",
    () => {
      fs.symlinkSync("second.csv", file("first.csv"));
      fs.symlinkSync("target.csv", file("second.csv"));
      io.writeMatrixSync(file("first.csv"), m);
      expect(fs.readFileSync(file("target.csv"), "utf8")).toBe("1,2\n");
      expect(fs.lstatSync(file("first.csv")).isSymbolicLink()).toBe(true);
      fs.symlinkSync("loop.csv", file("loop.csv"));
      expect(errorOf(() => io.writeMatrixSync(file("loop.csv"), m)).systemCode).toBe("ELOOP");
    },
  );

  test.runIf(process.getuid?.() === 0)("the owner and group are kept", async () => {
    fs.chownSync(file("theirs.csv", "old"), 1234, 5678);
    await io.writeMatrix(file("theirs.csv"), m);
    expect(fs.statSync(file("theirs.csv"))).toMatchObject({ uid: 1234, gid: 5678, size: 4 });
  });

  test("a write takes the matrix as it is at the call", async () => {
    const changing = matrixOf([[1, 2]]);
    const writes = [
      io.writeMatrix(file("then.csv"), changing),
      io.writeNpz(file("then.npz"), { changing }),
    ];
    changing.set(0, 0, 9);
    await Promise.all(writes);
    expect(rowsOf(await io.readMatrix(file("then.csv")))).toEqual([[1, 2]]);
    expect(rowsOf((await io.readNpz(file("then.npz"))).changing)).toEqual([[1, 2]]);
  });

  test("the event loop turns while even a tiny file expands", async () => {
    const tiny = file("ones.csv.gz", zlib.gzipSync("1,1,1,1\n".repeat(500_000)));
    let [turns, isDone] = [0, false];
    const turn = () => void (isDone || (turns++, setImmediate(turn)));
    // While a read is pending the loop spins freely, so reads are made to finish within their turn.
    for (const name of ["open", "fstat", "read", "close"] as const) {
      vi.spyOn(fs, name).mockImplementation((...args) =>
        args.pop()(null, fs[`${name}Sync`](...args)),
      );
    }
    turn();
    expect((await io.readMatrix(tiny)).nrows).toBe(500_000);
    isDone = true;
    expect(turns).toBeGreaterThan(100);
  });
});

describe("gzip", () => {
  const whole = zlib.gzipSync("1,2\n3,4\n");

  test("joined and padded members", () => {
    const joined = Buffer.concat([whole, whole, Buffer.alloc(9), whole, Buffer.alloc(5000)]);
    expect(io.parseCsv(joined).size()).toEqual([6, 2]);
  });

  test("endless comments are stopped without a low maxBytes", () => {
    const member = zlib.gzipSync(`#${"-".repeat(1022)}\n`.repeat(1024));
    const bomb = Buffer.concat([whole, whole, ...new Array(2000).fill(member)]);
    expect(() => io.parseCsv(bomb)).toThrow(/hold no value/);
  });

  test("every truncation and a wrong checksum are errors", () => {
    for (let length = 0; length < whole.length; length++) {
      expect(() => io.parseCsv(whole.subarray(0, length))).toThrow(ParseError);
    }
    const damaged = zlib.gzipSync(io.formatNpy(m));
    damaged[damaged.length - 8] ^= 1;
    expect(() => io.parseNpy(damaged)).toThrow(/damaged/);
  });

  test.each([
    ["csv", "", "0,0\n"],
    ["csv", "1,2\n".repeat(9), "\n"],
    ["csv", "", " "],
    ["mtx", "%%MatrixMarket matrix array real general\n", "% more\n"],
    ["json", '{"data":[', "0,"],
  ])("%s that expands without end: %j %j", (format, start, unit) => {
    const member = zlib.gzipSync(Buffer.alloc(unit.length << 20, unit));
    const bomb = Buffer.concat([zlib.gzipSync(start), ...new Array(2000).fill(member)]);
    expect(() => io.readMatrixSync(file(`bomb.${format}.gz`, bomb), { maxBytes: 1000 })).toThrow(
      LimitError,
    );
  });
});
