import fs from "node:fs";
import fc from "fast-check";
import { ArgumentError, complex, DMatrix, DTypeError, LimitError, ParseError } from "householder";
import { readMat, readMatrix, readMatrixSync, readNpz, writeMat } from "householder/io";
import { describe, expect, test } from "vitest";
import { everyKind, matBuilder } from "./mat-files.js";
import { describeWithSciPy, python } from "./python.js";
import { contentsOf, DTYPES, matrices, matrixOf, rowsOf, scratch, summaries } from "./support.js";

const file = scratch();
const mat = matBuilder();
const row = mat.array("x", 6, [1, 2], mat.numbers(9, [1, 2]));

describe.each([false, true])("big-endian: %s", (isBigEndian) => {
  const builder = matBuilder(isBigEndian);

  test.each([false, true])("every kind of matrix (compressed: %s)", async (isCompressed) => {
    const elements = everyKind(builder).map((each) =>
      isCompressed ? builder.compressed(each) : each,
    );
    const path = file("kinds.mat", builder.file(...elements));
    const zero = complex(0);
    expect(summaries(await readMat(path))).toEqual({
      narrowed: ["float64", [1, 3], [2, 200]],
      z: ["complex64", [complex(1.5, -300), complex(2, 4)]],
      i: ["int16", [-2]],
      mask: ["int8", [1, 0, 1]],
      sparse: ["complex128", [zero, zero, complex(6, -1)], [complex(5), zero, zero]],
      none: ["float64"],
    });
    expect(rowsOf(readMatrixSync(path, { name: "mask", dtype: "int64" }))).toEqual([[1n, 0n, 1n]]);
    await expect(readMatrix(path, { name: "z", dtype: "float64" })).rejects.toThrow(
      /complex number/,
    );
  });
});

test("MATLAB's sparse logicals, whose bytes it tags as doubles", () => {
  const ones = mat.tagged(9, Buffer.of(1, 1, 0, 0), 2);
  const eye = mat.array(
    "s",
    0x205,
    [2, 2],
    mat.numbers(5, [0, 1]),
    mat.numbers(5, [0, 1, 2]),
    ones,
  );
  expect(summaries({ s: readMatrixSync(file("s.mat", mat.file(eye))) })).toEqual({
    s: ["int8", [1, 0], [0, 1]],
  });
});

test.each([
  [1, [1, 1], "a cell array"],
  [2, [1, 1], "a struct"],
  [4, [1, 1], "a char array"],
  [6, [2, 2, 2], "a 3-D array"],
])(
  "class %i of size %j is refused by name, and names reads the rest",
  async (flags, sizes, kind) => {
    const path = file(
      "other.mat",
      mat.file(mat.compressed(mat.array("other", flags, sizes, row)), row),
    );
    await expect(readMat(path)).rejects.toThrow(
      new RegExp(`other: .*${kind}.*{ names: \\['x'\\] }`),
    );
    expect(summaries(await readMat(path, { names: ["x"] }))).toEqual({ x: ["float64", [1, 2]] });
    await expect(readMat(path, { names: ["y"] })).rejects.toThrow(/"other", "x", got "y"/);
  },
);

test("readMatrix takes the one matrix beside a description, and does not choose among two", async () => {
  const note = mat.array("note", 4, [1, 2], mat.numbers(2, [104, 105]));
  expect(rowsOf(await readMatrix(file("one.bin", mat.file(note, row))))).toEqual([[1, 2]]);
  const two = file("two.mat", mat.file(row, everyKind(mat)[2]));
  await expect(readMatrix(two)).rejects.toThrow(/{ name: 'x' }.*\['x', 'i'\]/);
  await expect(readMat(two, { maxBytes: 17 })).rejects.toThrow(LimitError);
});

test("other versions are named", async () => {
  const hdf5 = Buffer.from(`${"MATLAB 7.3 MAT-file".padEnd(124)}\0\x02IM`);
  await expect(readMat(file("new.mat", hdf5))).rejects.toThrow(/version 7\.3.*-v7/);
  const old = Buffer.from(Int32Array.of(0, 1, 1, 0, 2, 120).buffer);
  await expect(readMat(file("old.mat", old))).rejects.toThrow(/version 4.*-v7/);
  await expect(readMat(file("ascii.mat", "1 2\n"))).rejects.toThrow(/try readMatrix/);
  expect(rowsOf(await readMatrix(file("ascii.mat")))).toEqual([[1, 2]]);
});

test.each([row, mat.compressed(row)])("every truncation is an error (%#)", async (element) => {
  const whole = mat.file(element);
  for (let length = 120; length < whole.length; length++) {
    if (length === 128) continue;
    await expect(readMat(new Blob([whole.subarray(0, length)]))).rejects.toThrow(ParseError);
  }
});

test("a wrong checksum is an error", async () => {
  const bytes = mat.file(mat.compressed(row));
  bytes[bytes.length - 1] ^= 1;
  await expect(readMat(file("sum.mat", bytes))).rejects.toThrow(/damaged/);
  expect(() => readMatrixSync(file("sum.mat"))).toThrow(/damaged/);
});

test.each([false, true])("what is written reads back (compress: %s)", async (compress) => {
  const record = Object.fromEntries(
    DTYPES.slice(0, -1).map((dtype) => [dtype, fc.sample(matrices(dtype, 1), { seed: 8 })[3].h()]),
  );
  Object.assign(record, {
    empty: DMatrix.zeros(0, 2),
    tall: DMatrix.fromFn(9001, 2, (i, j) => i / (j + 3)),
  });
  await writeMat(file("all.mat"), record, { compress });
  const found = await readMat(file("all.mat"));
  expect(Object.keys(found)).toEqual(Object.keys(record));
  for (const name in record) expect(contentsOf(found[name])).toEqual(contentsOf(record[name]));
});

test("what MATLAB cannot hold is not written", async () => {
  const m = matrixOf([[1]]);
  for (const name of ["1st", "a b", "_a", "", "x".repeat(64)]) {
    await expect(writeMat(file("no.mat"), { [name]: m })).rejects.toThrow(ArgumentError);
  }
  await expect(writeMat(file("no.mat"), { m: m.astype("int128") })).rejects.toThrow(DTypeError);
  expect(fs.existsSync(file("no.mat"))).toBe(false);
});

describeWithSciPy("SciPy", () => {
  const rows = [
    [0, 2, 0, 0],
    [1, 0, 0, 3],
  ];
  const SCHEMES = ["csr", "csc", "coo", "dia", "bsr"];
  const KEYS = ["w:0", "/params/w", "a\\b", "../up", "", "dir/", "größe", "x.npy"];

  test("reads our MAT-files, and we its MAT-files and sparse archives", async () => {
    const ours = Object.fromEntries(
      DTYPES.slice(0, -1).map((dtype) => [dtype, matrixOf(rows).astype(dtype)]),
    );
    ours.z = matrixOf([[complex(1, -2), complex(3, 4)]], "complex128");
    await writeMat(file("ours0.mat"), ours);
    await writeMat(file("ours1.mat"), ours, { compress: true });
    const found = python(
      `folder, a = given["folder"], np.array(given["rows"])
result = [{k: [str(v.dtype), v.real.tolist(), v.imag.tolist()]
           for k, v in scipy.io.loadmat(f"{folder}/ours{c}.mat").items() if k[0] != "_"} for c in (0, 1)]
for c in (0, 1):
    scipy.io.savemat(f"{folder}/theirs{c}.mat", do_compression=c, mdict={"s": {"a": 1}, "u": a.astype("u2"),
        "b": a > 0, "z": a * 1j, "sp": scipy.sparse.csc_array(a / 2), "sb": scipy.sparse.csc_array(a > 0)})
for scheme in given["schemes"]:
    s = scipy.sparse.csr_array(a / 1)
    scipy.sparse.save_npz(f"{folder}/{scheme}.npz", s.tobsr((2, 2)) if scheme == "bsr" else s.asformat(scheme))
for scheme in ("csr", "coo"):
    scipy.sparse.save_npz(f"{folder}/{scheme}1.npz", scipy.sparse.coo_array(a[1] / 1).asformat(scheme))
np.savez(f"{folder}/keys.npz", **{key: a / 1 for key in given["keys"]})`,
      { folder: file(""), rows, schemes: SCHEMES, keys: KEYS },
    );
    const zeros = rows.map((each) => each.map(() => 0));
    const written = Object.fromEntries(
      DTYPES.slice(0, -1).map((dtype) => [dtype, [dtype, rows, zeros]]),
    );
    const all = { ...written, z: ["complex128", [[1, 3]], [[-2, 4]]] };
    expect(found).toEqual([all, all]);

    const mapped = (f) => rows.map((each) => each.map(f));
    for (const name of ["theirs0.mat", "theirs1.mat"]) {
      expect(summaries(await readMat(file(name), { names: ["u", "b", "z", "sp", "sb"] }))).toEqual({
        u: ["int32", ...rows],
        b: ["int8", ...mapped(Math.sign)],
        z: ["complex128", ...mapped((x) => complex(0, x))],
        sp: ["float64", ...mapped((x) => x / 2)],
        sb: ["int8", ...mapped(Math.sign)],
      });
    }
    for (const scheme of SCHEMES)
      expect(rowsOf(readMatrixSync(file(`${scheme}.npz`)))).toEqual(rows);
    for (const name of ["csr1.npz", "coo1.npz"])
      expect(rowsOf(readMatrixSync(file(name)).t())).toEqual([rows[1]]);
    expect(Object.keys(await readNpz(file("keys.npz")))).toEqual(KEYS);
  });
});
