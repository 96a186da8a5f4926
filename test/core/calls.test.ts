import { ArgumentError, configure, DMatrix, DVector, exp, MatrixView } from "householder";
import { ddot } from "householder/blas";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { defineMethods } from "../../lib/matrix/define.js";
import { runNode } from "../support/child.js";

const a = DMatrix.fromRows([
  [2, 1],
  [0, 4],
]);
const b = DVector.fromSlice([3, 4]);
// JavaScript's view, with no compiler to refuse a call.
const [loose, Loose] = [a, DMatrix] as Record<string, (...args: unknown[]) => DMatrix>[];

const MISTAKES: [RegExp, () => unknown][] = [
  [
    /^solveTriangular: .*"upper"; the nearest is "lower"/,
    () => loose.solveTriangular(b, { upper: false }),
  ],
  [
    /^svd: .*"fullMatrices"; the nearest is .* \(it takes mode, /,
    () => loose.svd({ fullMatrices: true }),
  ],
  [/^zeros: .*"dtpye"; the nearest is "dtype"/, () => Loose.zeros(2, 2, { dtpye: "int8" })],
  [/^norm: surplus argument 2 \("rows"\)/, () => loose.norm("fro", "rows")],
  [/^identity: .*"Shared"; the nearest is "shared"/, () => Loose.identity(2, { Shared: true })],
  [/^matmul: .*"alpah"; the nearest is "alpha"/, () => loose.matmul(a, { alpah: 2 })],
  [/^add: a list or matrix in place of an options/, () => loose.add(a, a)],
  [/^sub: a list or matrix in place of an options/, () => loose.sub(a, new Float64Array(1e7))],
  [/^solve: unknown option "signal"/, () => loose.solve(b, { signal: AbortSignal.abort() })],
  [/^exp: surplus argument 2 \(0\)/, () => [a].map(exp)],
  [/^ddot: surplus argument 6/, () => Reflect.apply(ddot, null, [1, b.data, 1, b.data, 1, 0])],
];

describe("an unknown option or a surplus argument", () => {
  test.each(MISTAKES)("throws under strict: %s", (message, call) => {
    expect(call).toThrow(ArgumentError);
    expect(call).toThrow(message);
  });

  test.each(MISTAKES)("otherwise warns once: %s", (message, call) => {
    const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    configure({ strict: false });
    onTestFinished(() => (configure({ strict: true }), warn.mockRestore()));
    call();
    call();
    expect(warn.mock.calls).toEqual([
      [expect.stringMatching(message), { code: "HOUSEHOLDER_UNKNOWN_OPTION" }],
    ]);
  });

  test("is a process warning by default, for each operation and key, and is ignored", async () => {
    const program = `
      const { DMatrix } = require("householder");
      process.on("warning", ({ code, message }) => console.log(code, message.split(";")[0]));
      const options = { assume: "general", x: 1, y: 2 };
      const a = DMatrix.fromDiag([2, 4]);
      for (let k = 0; k < 2; k++) console.log(a.solve(a, options).sum(), a.inverse({ x: 1 }).sum());`;
    const env = { ...process.env, HOUSEHOLDER_STRICT: undefined };
    const { stdout } = await runNode(["-e", program], { env });
    expect(stdout.trim().split("\n")).toEqual([
      "2 0.75",
      "2 0.75",
      'HOUSEHOLDER_UNKNOWN_OPTION solve: unknown option "x"',
      'HOUSEHOLDER_UNKNOWN_OPTION solve: unknown option "y"',
      'HOUSEHOLDER_UNKNOWN_OPTION inverse: unknown option "x"',
    ]);
  });

  test("is refused before anything is written", () => {
    const m = a.clone();
    expect(() => m.addAssign(a, { broadcats: true } as never)).toThrow(ArgumentError);
    expect(m).toEqual(a);
  });
});

test("undefined counts as no argument, and JSON.stringify's key as none too many", () => {
  expect(loose.norm("max", undefined)).toBe(4);
  expect(JSON.parse(JSON.stringify({ a })).a.nrows).toBe(2);
});

test("a method cannot be installed twice", () => {
  expect(() => defineMethods(MatrixView, { norm() {} })).toThrow("norm is defined twice");
  expect(a.norm("max")).toBe(4);
});

test("an Expr or a promise in the place of a matrix is named, with the remedy", () => {
  for (const name of ["add", "mulAssign", "hypoted", "matmul", "solve", "copyFrom", "hcat"]) {
    expect(() => a.clone()[name](exp(a)), name).toThrow(/got an Expr .*\.eval\(\)/);
  }
  expect(() => loose.matmul(a.inverseAsync())).toThrow(/got a promise \(await it\)/);
});

test("an integer beyond 2^53 is refused by naming that limit", () => {
  expect(() => a.matrixPower(2 ** 100)).toThrow(/k to be an integer of magnitude at most 2\^53/);
  expect(() => a.matrixPower(1.5)).toThrow(/k to be an integer, got 1.5/);
  expect(() => DMatrix.fromNormalRandom(0, 1, 1, 1, { seed: 2 ** 60 })).toThrow(/safe integer/);
});
