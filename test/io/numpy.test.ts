import fc from "fast-check";
import { complex, DMatrix } from "householder";
import { readMatrixSync, readNpz, writeMatrixSync, writeNpz } from "householder/io";
import { expect, test } from "vitest";
import { describeWithSciPy, python } from "./python.js";
import { contentsOf, DTYPES, matrices, rowsOf, scratch } from "./support.js";

const file = scratch();

describeWithSciPy("NumPy and SciPy", () => {
  test("read what we write, bit for bit", async () => {
    const cases = [];
    for (const dtype of DTYPES.filter((name) => name !== "int128")) {
      const samples = fc.sample(matrices(dtype, 1), { seed: 8, numRuns: 4 });
      if (dtype !== "int8") samples.push(DMatrix.fromRows([[1, 234]], { dtype }));
      for (const [k, m] of samples.entries()) {
        const stem = file(`${dtype}-${k}`);
        for (const format of ["npy", "mtx", "mtx.gz", "csv", "tsv", "txt.gz"])
          writeMatrixSync(`${stem}.${format}`, m);
        await writeNpz(`${stem}.npz`, { m }, { compress: k % 2 === 0 });
        const { buffer, byteOffset, byteLength } = m.toColMajor();
        cases.push([
          stem,
          dtype,
          m.size(),
          Buffer.from(buffer, byteOffset, byteLength).toString("hex"),
        ]);
      }
    }
    const code = `
def bits(a):
    lanes = np.ravel(a, order="F").view(a.real.dtype)
    return a.dtype, a.shape, np.where(lanes != lanes, 0, lanes).tobytes(), list(lanes != lanes)
result = {"same": 0, "different": []}
for stem, dtype, shape, data in given:
    table = lambda name, delimiter: np.loadtxt(stem + name, dtype, delimiter=delimiter, ndmin=2)
    for name, a in {
        "npy": np.load(stem + ".npy"), "npz": np.load(stem + ".npz")["m"],
        "mtx": scipy.io.mmread(stem + ".mtx").astype(dtype),
        "mtx.gz": scipy.io.mmread(stem + ".mtx.gz").astype(dtype),
        "csv": table(".csv", ","), "tsv": table(".tsv", "\\t"), "txt": table(".txt.gz", None),
    }.items():
        wanted = np.frombuffer(bytes.fromhex(data), dtype).reshape(shape, order="F")
        # mmread adds each value to zero, so it reads -0 as 0 from any file.
        if name.startswith("mtx"): wanted = wanted + wanted.dtype.type(0)
        if bits(a) == bits(wanted): result["same"] += 1
        else: result["different"].append(f"{stem}.{name}: {a} for {wanted}")`;
    expect(python(code, cases)).toEqual({ same: 7 * cases.length, different: [] });
  });

  test("write what we read", async () => {
    const code = `
import os; os.chdir(given)
a = np.array([[0.1, -2.5], [1e-300, np.inf], [np.nan, 7]])
z = np.array([[1, 2 - 0.1j], [2 + 0.1j, 3]])
np.save("c.npy", a); np.save("big.npy", np.asfortranarray(a.astype(">f8")))
np.savetxt("a.txt.gz", a, header="x y"); np.savetxt("a.csv", a, delimiter=",")
np.savetxt("z.txt", z); np.savetxt("z.csv", z, delimiter=",")
scipy.io.mmwrite("a.mtx", a); scipy.io.mmwrite("z.mtx", z)
scipy.io.mmwrite("sparse.mtx", scipy.sparse.coo_array(z))
np.savez("stored.npz", a, z=z); np.savez_compressed("deflated.npz", a, z=z)
halves = np.arange(2**16, dtype=np.uint16).view(np.float16)
np.savez("halves.npz", half=halves, single=halves.astype(np.float32))
result = None`;
    python(code, file("."));
    const a = [
      [0.1, -2.5],
      [1e-300, Infinity],
      [NaN, 7],
    ];
    const z = [
      [complex(1), complex(2, -0.1)],
      [complex(2, 0.1), complex(3)],
    ];
    for (const name of ["c.npy", "big.npy", "a.txt.gz", "a.csv", "a.mtx"])
      expect(rowsOf(readMatrixSync(file(name))), name).toEqual(a);
    for (const name of ["z.txt", "z.csv", "z.mtx", "sparse.mtx"])
      expect(rowsOf(readMatrixSync(file(name))), name).toEqual(z);
    for (const name of ["stored.npz", "deflated.npz"]) {
      const found = await readNpz(file(name));
      expect([rowsOf(found.arr_0), rowsOf(found.z)]).toEqual([a, z]);
    }
    const { half, single } = await readNpz(file("halves.npz"));
    expect(contentsOf(half)).toEqual(contentsOf(single));
  });
});
