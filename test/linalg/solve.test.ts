import { describe, expect, test } from "vitest";
import { backwardErrorRatio, Dense, FLOATS, randomMatrix } from "../support/dense.js";

describe.each(FLOATS)("solve in %s", (dtype) => {
  test.each([0, 1, 5, 64, 130])("is backward stable at order %i, sync and async", async (n) => {
    const a = randomMatrix(dtype, n, n, 1);
    const b = randomMatrix(dtype, n, 3, 2);
    for (const x of [a.solve(b), await a.solveAsync(b)]) {
      expect(backwardErrorRatio(Dense.of(a), Dense.of(x), Dense.of(b), dtype)).toBeLessThan(30);
    }
  });
});
