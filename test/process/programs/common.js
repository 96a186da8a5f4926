// What the programs in this folder share. Each exports scenarios, which run.js calls by name in a
// process of their own, against the built package.
import assert from "node:assert/strict";
import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { backendInfo, DMatrix } from "householder";

/** A random n×n system whose exact solution is known to be near (1, 2, …, n). */
export function system(n, seed = 1) {
  const a = DMatrix.fromUniformRandom(-1, 1, n, n, { seed });
  const b = new Float64Array(n);
  const { data } = a;
  for (let j = 0; j < n; j++) {
    data[j + j * n] += 2 * Math.sqrt(n) + 2;
    for (let i = 0; i < n; i++) b[i] += data[i + j * n] * (j + 1);
  }
  return { a, b: DMatrix.wrap(b, n, 1) };
}

export function assertSolution(x) {
  assert.ok(x.nrows > 0);
  for (let i = 0; i < x.nrows; i++) {
    assert.ok(Math.abs(x.get(i, 0) - (i + 1)) < 1e-11 * x.nrows, `x[${i}] is ${x.get(i, 0)}`);
  }
}

/** A product that takes long enough to be interrupted, as one native step. Its elements are 2500. */
export function longJob(options) {
  // Another BLAS may be far slower. An int128 product takes about as long, whatever the BLAS.
  const [n, dtype] = backendInfo().library === "OpenBLAS" ? [4000, "float64"] : [800, "int128"];
  return DMatrix.ones(n, 2500, { dtype }).matmulAsync(DMatrix.ones(2500, n, { dtype }), options);
}

/** V8 frees dead ArrayBuffers on another thread, and only its next collection waits for that. */
export function freeDeadBuffers() {
  globalThis.gc();
  globalThis.gc();
}

/** A Worker that runs a scenario. */
export function startWorker(file, name, args = [], options = {}) {
  const workerData = { file: String(file), name, args };
  return new Worker(new URL("run.js", import.meta.url), { workerData, ...options });
}

/** Rejects if the scenario fails. */
export async function inWorker(file, name, args, options) {
  const [status] = await once(startWorker(file, name, args, options), "exit");
  assert.equal(status, 0);
}

/** The labels of the promises, in the order in which they settle. */
export async function finishingOrder(promises) {
  const order = [];
  const note = (label) => () => order.push(label);
  await Promise.all(Object.entries(promises).map(([label, p]) => p.then(note(label), note(label))));
  return order;
}
