import assert from "node:assert/strict";
import fs from "node:fs";
import {
  BackendError,
  backendInfo,
  DMatrix,
  getNumThreads,
  LimitError,
  setNumThreads,
} from "householder";
import { assertSolution, freeDeadBuffers, system } from "./common.js";

/** Prints the thread count, with the given files standing in for the system's cgroup files. */
export function threadsWith(json = "{}") {
  const files = JSON.parse(json);
  const { readFileSync } = fs;
  fs.readFileSync = (file, ...rest) => {
    if (!String(file).includes("cgroup")) return readFileSync(file, ...rest);
    if (file in files) return files[file];
    throw new Error("no such file");
  };
  console.log(getNumThreads());
}

export function setThreads() {
  const { a, b } = system(500);
  for (const n of [1, 3, 2]) {
    setNumThreads(n);
    assertSolution(a.solve(b));
    assert.deepEqual([getNumThreads(), backendInfo().threads], [n, n]);
  }
  for (const bad of [0, -1, 1.5, NaN, "2", undefined, 2 ** 31]) {
    assert.throws(() => setNumThreads(bad), { code: "ERR_ARGUMENT" });
  }
  assert.equal(getNumThreads(), 2);
}

/** Loads the addon as if OpenBLAS had picked `kernel` on a processor with AVX2. */
export function loadWithKernel(kernel, chosen) {
  const { dlopen } = process;
  process.dlopen = (module, file) => {
    dlopen(module, file);
    module.exports.describeBackend = () => ({ kernel, hasAvx2: true });
    // OpenBLAS has read the real environment; the library sees this one.
    process.env = { OPENBLAS_CORETYPE: chosen };
  };
  backendInfo();
}

export async function missingAddon() {
  const isHelpful = (error) =>
    error instanceof BackendError &&
    error.message.includes(process.env.HOUSEHOLDER_ADDON) &&
    error.message.includes("npm run setup");
  assert.throws(backendInfo, isHelpful);
  const a = DMatrix.fromFn(40, 40, (i, j) => (i === j ? 1 : 0));
  assert.throws(() => a.solve(a), isHelpful);
  await assert.rejects(a.solveAsync(a), isHelpful);
}

function freeMegabytes() {
  const numberIn = (file, pattern) => Number(fs.readFileSync(file, "utf8").match(pattern)[1]);
  const limit = numberIn("/proc/self/limits", /address space\s+(\d+)/) / 2 ** 20;
  return limit - numberIn("/proc/self/status", /VmSize:\s+(\d+)/) / 2 ** 10;
}

/** Takes address space until hardly any is left. With none at all, V8's collector would abort. */
function exhaustMemory() {
  const hoard = [];
  for (const megabytes of [256, 8]) {
    while (freeMegabytes() > megabytes + 8) hoard.push(DMatrix.zeros(2 ** 17, megabytes));
    assert.throws(() => DMatrix.zeros(2 ** 17, megabytes + 72), LimitError);
  }
  return hoard;
}

export async function underMemoryCap(when) {
  const { a, b } = system(1000);
  const big = system(3000);
  if (when === "after first use") assertSolution(a.solve(b));
  assert.throws(() => DMatrix.zeros(40000, 40000), LimitError);
  assert.throws(() => DMatrix.zeros(40000, 1).matmul(DMatrix.zeros(1, 40000)), LimitError);

  // Released afterwards, so that Node's own allocations do not fail.
  const reserve = [DMatrix.zeros(2 ** 17, 48)];
  const hoard = exhaustMemory();
  reserve.length = 0;
  freeDeadBuffers();
  assert.throws(() => big.a.solve(big.b), LimitError);
  await assert.rejects(big.a.solveAsync(big.b), LimitError);
  for (const attempt of [() => a.solve(b), () => a.solveAsync(b)]) {
    try {
      assertSolution(await attempt());
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
    }
  }

  hoard.length = 0;
  freeDeadBuffers();
  assertSolution(a.solve(b));
  assertSolution(await a.solveAsync(b));
}

export async function statedLimits() {
  const { dsyevd } = await import("householder/lapack");
  assert.throws(() => DMatrix.zeros(2 ** 30, 2 ** 30), LimitError);
  assert.throws(() => DMatrix.zeros(2 ** 20, 2 ** 20, { dtype: "int8" }), LimitError);
  // Untouched pages cost nothing, so these large operands are cheap.
  const long = DMatrix.zeros(2 ** 31, 1, { dtype: "float32" });
  assert.throws(() => long.svd(), LimitError);
  assert.throws(() => long.qr(), LimitError);
  assert.throws(() => long.t().matmul(long), LimitError);
  const n = 33000;
  assert.throws(
    () => dsyevd("V", "L", n, new Float64Array(n * n), n, new Float64Array(n)),
    LimitError,
  );
}

export function churnStaysBounded() {
  const a = DMatrix.ones(1500, 1500);
  const thin = DMatrix.ones(1500, 2);
  for (let round = 0; round < 100; round++) {
    assert.equal(a.add(round).get(3, 4), round + 1);
    assert.equal(thin.matmul(thin.t()).get(5, 6), 2);
  }
  // 3.6 GB were made and dropped.
  assert.ok(process.resourceUsage().maxRSS < 700_000, `${process.resourceUsage().maxRSS} kB`);
}
