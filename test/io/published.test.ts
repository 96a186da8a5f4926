import fs from "node:fs";
import { complex, ParseError } from "householder";
import { readMatrix, readMatrixSync, readNpz } from "householder/io";
import { expect, test } from "vitest";
import { dataFiles, dataPath, describeWithData } from "../support/shared-data.js";
import { describeWithSciPy, python } from "./python.js";
import { rowsOf, scratch } from "./support.js";

const file = scratch();

const CAUSES = {
  bad_banner: /banner/,
  bad_field: /the field/,
  bad_object: /the object/,
  bad_value: /a number/,
  dimensions_out_of_range: /non-negative/,
  indices_out_of_range: /column index to be from 1 to 7/,
  symmetry_vector: /symmetry of a vector/,
  truncated_header: /the symmetry/,
  truncated_line: /column index, got the end/,
  vector_array_too_long: /end of the file after 4 entries/,
  vector_index_out_of_range: /index to be from 1 to 4/,
  vector_negative_length: /length to be a non-negative/,
};

describeWithData("published files", () => {
  test.each(dataFiles("mtx-invalid"))("%s is refused with its cause", async (name) => {
    const path = dataPath(`mtx-invalid/${name}`);
    const error = await readMatrix(path).catch((reason) => reason);
    const cause = CAUSES[name.replace(/^invalid_|(_\d)?\.mtx$/g, "")];
    expect(error).toBeInstanceOf(ParseError);
    expect(error).toMatchObject({ file: path, message: expect.stringMatching(cause) });
  });

  test("the 5-D array is refused", () => {
    expect(() => readMatrixSync(dataPath("npy/4x4x4x4x4-float64.npy"))).toThrow(/5-D/);
  });

  // SciPy does not read the vector object.
  test.each([
    ["array", [101, 202, 0, 404]],
    ["coordinate", [101, 202, 0, 404]],
    ["coordinate_dupes", [101, 202, 0, 404]],
    ["coordinate_complex", [complex(101), complex(202, 1), complex(0), complex(404)]],
    ["coordinate_complex_dupes", [complex(101), complex(202, 1), complex(0), complex(404)]],
  ])("vector_%s", (name, values) => {
    expect(rowsOf(readMatrixSync(dataPath(`mtx-valid/vector_${name}.mtx`))).flat()).toEqual(values);
  });

  describeWithSciPy("against SciPy", () => {
    test("every other file has the same values", async () => {
      const found = [];
      for (const folder of ["mtx", "mtx-valid", "npy"]) {
        for (const name of dataFiles(folder).filter((name) => !/^vector|^4x4/.test(name))) {
          const path = dataPath(`${folder}/${name}`);
          const options = { dtype: "complex128" } as const;
          const parts = name.endsWith(".npz")
            ? await readNpz(path, options)
            : { "": await readMatrix(path, options) };
          for (const [key, m] of Object.entries(parts)) {
            const raw = file(`${found.length}.bin`);
            fs.writeFileSync(raw, m.toColMajor());
            found.push([path, key, raw, m.size()]);
          }
        }
      }
      const differing = python(
        `
def load(path, key):
    if path.endswith(".mtx"):
        return scipy.sparse.coo_array(scipy.io.mmread(path)).toarray()
    a = np.load(path)[key] if key else np.load(path)
    return a.reshape(len(a), -1)
result = [path for path, key, raw, shape in given if not
    np.array_equal(load(path, key), np.fromfile(raw, complex).reshape(shape, order="F"))]`,
        found,
      );
      expect([found.length, differing]).toEqual([47, []]);
    });
  });
});
