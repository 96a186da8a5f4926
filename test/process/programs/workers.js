import assert from "node:assert/strict";
import { exec, fork, spawnSync } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { parentPort } from "node:worker_threads";
import { DMatrix, MatrixViewMut, setNumThreads } from "householder";
import { dgetrf, dgetrs } from "householder/lapack";
import {
  assertSolution,
  finishingOrder,
  inWorker,
  longJob,
  startWorker,
  system,
} from "./common.js";

const here = import.meta.url;

export async function solveMany(seed) {
  for (const n of [5, 60, 150, 420, 30, 260]) {
    const { a, b } = system(n, seed);
    const pending = a.solveAsync(b);
    assertSolution(a.solve(b));
    assertSolution(a.lstsq(b).x);
    assertSolution(await pending);
  }
}

export async function severalAtOnce() {
  const workers = [1, 2, 3, 4].map((seed) => inWorker(here, "solveMany", [seed]));
  for (const threads of [1, 3, 2]) {
    setNumThreads(threads);
    await solveMany(threads + 10);
  }
  await Promise.all(workers);
}

export function fillPart(parts, value) {
  MatrixViewMut.fromRawParts(parts).fill(value);
}

export async function shareColumns() {
  const whole = DMatrix.zeros(500, 400, { shared: true });
  const chunks = [...whole.colChunksMut(100)];
  await Promise.all(
    chunks.map((chunk, i) => inWorker(here, "fillPart", [chunk.toRawParts(), i + 1])),
  );
  let column = 0;
  chunks.forEach((chunk, i) => {
    const part = whole.data.subarray(500 * column, 500 * (column += chunk.ncols));
    assert.ok(part.every((value) => value === i + 1));
  });
  assert.equal(column, 400);
}

export async function factorLarge() {
  const { a, b } = system(2000);
  assertSolution(a.lu().solve(b));
  const pivots = new Int32Array(2000);
  dgetrf(2000, 2000, a.data, 2000, pivots);
  dgetrs("N", 2000, 1, a.data, 2000, pivots, b.data, 2000);
  assertSolution(b);
}

export async function smallStack() {
  await inWorker(here, "factorLarge", [], { resourceLimits: { stackSizeMb: 1 } });
}

export async function workForever(mode) {
  const { a, b } = system(700);
  parentPort?.postMessage("working");
  for (;;) {
    if (mode === "sync") {
      a.solve(b);
      dgetrf(700, 700, a.data.slice(), 700, new Int32Array(700));
    } else {
      await Promise.all([a.solveAsync(b), a.matmulAsync(a), a.ldlAsync()]);
    }
  }
}

async function startWorking(mode) {
  const worker = startWorker(here, "workForever", [mode]);
  await once(worker, "message");
  return worker;
}

/** The addon is loaded by Workers alone at first, so that Node would unload it with them. */
export async function terminateMidCall() {
  for (const delay of [0, 3, 11, 29]) {
    const workers = await Promise.all(["sync", "async"].map(startWorking));
    await sleep(delay);
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
  await solveMany(1);
}

export async function exitMidCall(where) {
  if (where === "main") longJob();
  else await startWorking(where);
  await sleep(60);
  process.exit(7);
}

export async function exitWorkerMidCall() {
  assert.deepEqual(await once(startWorker(here, "exitMidCall", ["main"]), "exit"), [7]);
  await solveMany(1);
}

export async function spawnDuringWork(mode) {
  const worker = await startWorking(mode);
  const { a, b } = system(900);
  for (let round = 0; round < 4; round++) {
    const pending = a.solveAsync(b);
    await sleep(5);
    assert.equal(spawnSync("echo", ["spawned"]).stdout.toString(), "spawned\n");
    assert.equal((await promisify(exec)("echo run")).stdout, "run\n");
    assert.deepEqual(await once(fork("--version", { execArgv: [], silent: true }), "exit"), [
      0,
      null,
    ]);
    assertSolution(await pending);
  }
  await worker.terminate();
}

export async function spawnDoesNotWait() {
  const job = longJob();
  await sleep(20);
  spawnSync("true");
  // Had the spawn waited for the step, the job would end in the next turn of the loop.
  assert.deepEqual(await finishingOrder({ job, spawn: sleep(20) }), ["spawn", "job"]);
}
