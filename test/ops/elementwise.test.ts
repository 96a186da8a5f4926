import { ArgumentError } from "householder";
import { describe, expect, test } from "vitest";
import { TYPES } from "../../lib/core/dtype.js";
import { Handle } from "../../lib/core/handle.js";
import { HANDLE } from "../../lib/matrix/classes.js";
import { runProgramNow } from "../../lib/native/kernels.js";
import { runAsync } from "../../lib/native/run-async.js";
import { runSync } from "../../lib/native/task.js";
import { combine } from "../../lib/ops/elementwise/index.js";
import { Dense, FLOATS, randomMatrix, residualRatio } from "../support/dense.js";

describe.each(FLOATS)("fused steps on %s handles", (dtype) => {
  test.each([1, 3, 7, 70, 400])("combine into an operand, at order %i", async (n) => {
    for (const run of [runSync, runAsync]) {
      const [a, b] = [randomMatrix(dtype, n, n, 1), randomMatrix(dtype, n, n, 2)];
      const wanted = Dense.of(a).plus(Dense.of(b), -3).plus(Dense.of(a).adjoint(), 0.5);
      await run(
        combine(a[HANDLE], [
          [1, a[HANDLE]],
          [-3, b[HANDLE]],
          [0.5, a[HANDLE].adjoint()],
        ]),
      );
      expect(residualRatio(wanted, Dense.of(a), dtype)).toBeLessThan(30);
    }
  });
});

test("the addon checks every index of a program", () => {
  const out = new Float64Array(4);
  const column = (data: Float64Array) => new Handle(data, TYPES.float64, data.length, 1);
  const matrix = (data: Float64Array, rows = 4) => [false, false, data, 0, rows, 1, 1, 4];
  const run = (words: number[], inputs = matrix(Float64Array.of(1, 2, 3, 4))) => {
    const [code, constants] = [Int32Array.from(words), column(Float64Array.of(10))];
    const sizes = { rows: 4, cols: 1, registers: 1, instructions: 1 };
    return () =>
      runProgramNow({ out: column(out), isSummed: false, ...sizes, code, constants, inputs });
  };
  const sum = [0, 0, 1, 2, 0];
  const bad = [
    [],
    [99, 0, 1, 2, 0],
    [0, 1, 1, 2, 0],
    [0, 0, 4, 2, 0],
    [0, 0, 1, 5, 0],
    [0, 0, 1, 2, -3],
  ];
  for (const code of bad) expect(run(code)).toThrow(ArgumentError);
  expect(run(sum, matrix(new Float64Array(3)))).toThrow(/outside/);
  expect(run(sum, matrix(new Float64Array(3), 3))).toThrow(/shapes/);
  expect([...out]).toEqual([0, 0, 0, 0]);
  run(sum)();
  expect([...out]).toEqual([11, 12, 13, 14]);
});
