// Which kernel a call to BLAS runs shows in its last bits.
import { backendInfo, configure } from "householder";
import { dgemm } from "householder/blas";
import { afterEach, expect, test } from "vitest";
import { hasFloatTilesNow } from "../../lib/native/kernels.js";
import { randomMatrix } from "../support/dense.js";

const { algorithms, library } = backendInfo();
afterEach(() => configure({ algorithms }));

const hasOwnKernel = library === "OpenBLAS" && hasFloatTilesNow().isSupported;
const [m, depth] = [40, 900];
const [a, b] = [randomMatrix("float64", m, depth), randomMatrix("float64", depth, m, 2)];

function rawProduct() {
  const c = new Float64Array(m * m);
  dgemm("N", "N", m, m, depth, 1, a.data as never, m, b.data as never, depth, 0, c, m);
  return c;
}

test.runIf(hasOwnKernel)("raw gemm follows the setting", () => {
  configure({ algorithms: "lapack" });
  const theirs = rawProduct();
  configure({ algorithms: "auto" });
  expect(rawProduct()).toEqual(a.matmul(b).data);
  expect(rawProduct()).not.toEqual(theirs);
});

test.each([
  ["auto", "lapack"],
  ["lapack", "auto"],
] as const)("LAPACK's own products stay in %s through an Async call", async (first, second) => {
  const root = randomMatrix("complex128", 150, 150);
  const definite = root.matmul(root.h());
  configure({ algorithms: first });
  const expected = definite.ldl().l;
  const pending = definite.ldlAsync();
  configure({ algorithms: second });
  expect((await pending).l.equals(expected)).toBe(true);
});
