// No known matrix makes these iterations give up, so their reports are faked.
import { backendInfo, ConvergenceError } from "householder";
import { afterEach, describe, expect, it, vi } from "vitest";
import { numbersOf } from "../../../lib/core/handle.js";
import { Routine } from "../../../lib/native/routine.js";
import { algorithms } from "../../../lib/seam/algorithms.js";
import { FLOATS } from "../../support/dense.js";
import {
  checkEig,
  checkSchur,
  checkSvd,
  checkSymeig,
  hermitian,
  problem,
  randomDense,
} from "./support.js";

/** Makes the routines that match report failure. Returns the names of all that get called. */
function failing(pattern: RegExp, times = Infinity) {
  const called: string[] = [];
  const { call } = Routine.prototype;
  vi.spyOn(Routine.prototype, "call").mockImplementation(function (this: Routine, ...args) {
    const name = this.name
      .replace(/^[sdcz](?=ge|hseqr|syev|heev|ste|bds)/, "")
      .replace("heev", "syev");
    called.push(name);
    if (!pattern.test(name) || times-- <= 0) return call.apply(this, args);
    // LAPACK gives an info, and our kernels whether they converged.
    return name === this.name ? 0 : 1;
  });
  return called;
}

afterEach(() => vi.restoreAllMocks());

describe.each(FLOATS)("in %s", (dtype) => {
  it.each([
    [30, 30],
    [30, 25],
    [25, 30],
    [100, 12],
    [12, 100],
  ])("svd of %i×%i falls back to gesvd", (m, n) => {
    const p = problem(randomDense(dtype, m, n), dtype);
    const called = failing(/divideAndConquer|bdsqr|gesdd/);
    checkSvd(p);
    checkSvd(p, p.matrix.svd({ mode: "full" }));
    expect(called.filter((name) => name === "gesvd").length).toBe(4);
    expect([p.matrix.nullSpace().size(), p.matrix.orth().size()]).toEqual([
      [n, Math.max(0, n - m)],
      [m, Math.min(m, n)],
    ]);
  });

  it("schur starts again from a reflection of A", () => {
    const p = problem(randomDense(dtype, 30, 30), dtype);
    const hasOwnIteration = backendInfo().algorithms === "auto";
    const called = failing(/iterateToSchur|hseqr|gees/, hasOwnIteration ? 2 : 1);
    checkSchur(p);
    expect(called.filter((name) => /reduceToHessenberg|gees/.test(name)).length).toBe(2);
  });

  it("schur does so too if Q is not unitary", () => {
    const p = problem(randomDense(dtype, 30, 30), dtype);
    const { schur } = algorithms();
    const spy = vi.spyOn(algorithms(), "schur").mockImplementationOnce(function* (...args) {
      const q = (yield* schur(...args))!;
      numbersOf(q)[0] += 0.01;
      return q;
    });
    checkSchur(p);
    expect(spy).toHaveBeenCalledTimes(2);
  });

  it("symeig falls back to syev", () => {
    const called = failing(/divideAndConquer|syevd/);
    checkSymeig(problem(hermitian(dtype, 30), dtype));
    expect(called).toContain("syev");
  });

  it.runIf(backendInfo().algorithms === "auto")("eig and schur fall back to hseqr", () => {
    const p = problem(randomDense(dtype, 30, 30), dtype);
    const called = failing(/iterateToSchur/);
    checkSchur(p);
    checkEig(p);
    expect(called).toContain("hseqr");
  });
});

it.each([
  ["svd", "gesvd"],
  ["rank", "gesvd"],
  ["symeig", "syev"],
  ["symeigvals", "sterf"],
  ["eig", "hseqr"],
  ["schur", "hseqr"],
])("%s throws when %s gives up too", (name, routine) => {
  const a = hermitian("float64", 30).toMatrix("float64");
  failing(/divideAndConquer|iterateToSchur|gesvd|gesdd|bdsqr|syev|sterf|hseqr|gees|geev/);
  expect(() => a[name]()).toThrow(ConvergenceError);
  expect(() => a[name]()).toThrow(expect.objectContaining({ routine, info: 1 }));
});
