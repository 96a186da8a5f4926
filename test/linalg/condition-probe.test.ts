// `solve` spares itself the condition estimate after one probe, which no singular matrix may pass.
import { describe, expect, test } from "vitest";
import { handleOf } from "../../lib/matrix/handles.js";
import { factorLuNow, probeConditionNow } from "../../lib/native/kernels.js";
import { Dense, randomMatrix } from "../support/dense.js";

function isClear(a): boolean {
  const [matrix, pivots] = [handleOf("test", a.clone()), new Int32Array(a.nrows)];
  factorLuNow({ a: matrix, pivots });
  return probeConditionNow({ matrix, kind: "lu", pivots, norm: Dense.of(a).norm() }).isClear;
}

describe.each(["float64", "complex128"] as const)("in %s", (dtype) => {
  test.each([9, 60])("it sees a null vector that sums to zero, at order %i", (n) => {
    const good = randomMatrix(dtype, n, n);
    expect(isClear(good)).toBe(true);
    for (let twin = 1; twin < n; twin++) {
      // A repeated row and column, with the pivot kept just off zero.
      const order = Array.from({ length: n }, (_, i) => (i === twin ? 0 : i));
      const a = good.selectRows(order).selectCols(order);
      a.set(0, 0, 1)
        .set(0, twin, 1)
        .set(twin, 0, 1)
        .set(twin, twin, 1 + 1e-13);
      expect(isClear(a)).toBe(false);
    }
  });
});

test("single precision always gets the estimate", () => {
  expect(isClear(randomMatrix("float32", 9, 9))).toBe(false);
});
