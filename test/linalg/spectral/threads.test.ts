// Orders at which the kernels split their work, for teams that divide it evenly and unevenly.
import { getNumThreads, setNumThreads } from "householder";
import { afterAll, expect, it, vi } from "vitest";
import { Routine } from "../../../lib/native/routine.js";
import { checkEig, checkSvd, checkSymeig, hermitian, problem, randomDense } from "./support.js";

const threads = getNumThreads();
afterAll(() => setNumThreads(threads));

it.each([
  [1, "float64", 260],
  [2, "float64", 191],
  [2, "float32", 192],
  [2, "complex128", 193],
  [2, "complex64", 200],
  [3, "float64", 300],
] as const)(
  "%i threads decompose %s of order %i, with no fallback",
  { timeout: 120_000 },
  (count, dtype, n) => {
    setNumThreads(count);
    const calls = vi.spyOn(Routine.prototype, "call");
    checkSymeig(problem(hermitian(dtype, n), dtype));
    checkSvd(problem(randomDense(dtype, n + 9, n), dtype));
    checkEig(problem(randomDense(dtype, n, n), dtype));
    const names = calls.mock.contexts.map((routine) => (routine as Routine).name);
    calls.mockRestore();
    expect(names.filter((name) => /gesvd|(sy|he)ev$|^[sd]hseqr/.test(name))).toEqual([]);
  },
);

it("several Async calls at once give the results of one at a time", async () => {
  setNumThreads(threads);
  const p = problem(hermitian("float64", 200), "float64");
  const results = await Promise.all([
    p.matrix.symeigAsync(),
    p.matrix.svdAsync(),
    p.matrix.eigAsync(),
  ]);
  checkSymeig(p, results[0]);
  checkSvd(p, results[1]);
  checkEig(p, results[2]);
});
