import assert from "node:assert/strict";
import { getEventListeners } from "node:events";
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import {
  DMatrix,
  getNumThreads,
  NonFiniteError,
  ShapeError,
  SingularMatrixError,
} from "householder";
import { assertSolution, finishingOrder, freeDeadBuffers, longJob, system } from "./common.js";

export async function leavesLibuvFree() {
  const jobs = longJob();
  const file = sleep(20).then(() => fs.promises.stat("."));
  assert.deepEqual(await finishingOrder({ jobs, file }), ["file", "jobs"]);
}

export async function queuesJobs() {
  const threads = () => fs.readdirSync("/proc/self/task").length;
  const { a, b } = system(300);
  a.solve(b);
  const before = threads();
  const results = await Promise.all(Array.from({ length: 60 }, () => a.solveAsync(b)));
  results.forEach(assertSolution);
  assert.ok(threads() - before <= Math.max(2, getNumThreads()));
}

export async function smallJobsOvertake() {
  const systems = [8, 200].map((n) => system(n));
  const long = longJob();
  const small = sleep(20).then(async () => {
    for (const { a, b } of systems) assertSolution(await a.solveAsync(b));
  });
  assert.deepEqual(await finishingOrder({ long, small }), ["small", "long"]);
  await small;
}

export function pendingJobKeepsAlive() {
  longJob().then((product) => console.log(Number(product.get(7, 9))));
}

export async function idleUsesNoCpu() {
  const { a, b } = system(400);
  await a.solveAsync(b);
  // Threads that sleep are not scheduled at all, however busy the machine is.
  const states = () =>
    fs
      .readdirSync("/proc/self/task")
      .filter((id) => Number(id) !== process.pid)
      .map((id) => fs.readFileSync(`/proc/self/task/${id}/stat`, "utf8").split(") ")[1][0]);
  do await sleep(200);
  while (states().includes("R"));
  const before = process.cpuUsage();
  await sleep(500);
  const { user, system: kernel } = process.cpuUsage(before);
  assert.ok(user + kernel < 100_000, `${user + kernel} µs of CPU while idle`);
}

export async function readsOperandsAtTheCall() {
  const spoilers = [
    (m) => m.data.fill(NaN),
    (m) => m.intoScaled(0),
    (m) => m.resize(1, 1),
    (m) => structuredClone(m.data.buffer, { transfer: [m.data.buffer] }),
  ];
  const blocker = longJob();
  const jobs = [3, 12, 600].flatMap((n) =>
    spoilers.map((spoil) => {
      const given = system(n);
      const [a, b] = [given.a, given.b].map((m) => DMatrix.wrap(m.data.slice(), n, m.ncols));
      const job = a.solveAsync(b);
      spoil(a);
      spoil(b);
      return job;
    }),
  );
  freeDeadBuffers();
  (await Promise.all(jobs)).forEach(assertSolution);
  await blocker;
}

export async function abortRejectsBeforeTheStepEnds() {
  const controller = new AbortController();
  const reason = new Error("no longer wanted");
  const running = longJob({ signal: controller.signal });
  await sleep(20);
  controller.abort(reason);
  const nextTurn = new Promise(setImmediate);
  assert.deepEqual(await finishingOrder({ nextTurn, running }), ["running", "nextTurn"]);
  await assert.rejects(running, (error) => error === reason);

  const { a, b } = system(300);
  assertSolution(await a.solveAsync(b));
  await assert.rejects(a.solveAsync(b, { signal: controller.signal }), (error) => error === reason);
}

/** Lists the native steps as they are submitted and as they end. Call it before the addon loads. */
function watchSteps() {
  const steps = { submitted: [], ended: [] };
  const { dlopen } = process;
  process.dlopen = (module, file) => {
    dlopen(module, file);
    const { submit } = module.exports;
    module.exports.submit = (name, args, job, mayRunHere, done) => {
      steps.submitted.push(name);
      submit(name, args, job, mayRunHere, (...outcome) => {
        steps.ended.push(name);
        done(...outcome);
      });
    };
  };
  return steps;
}

export async function abortRemovesQueuedJobs() {
  const { submitted, ended } = watchSteps();
  const controller = new AbortController();
  const { signal } = controller;
  // Its products are of the long job's order of work, so they wait for that job.
  const thin = DMatrix.ones(2500, 400);
  const wide = thin.transpose();
  const out = DMatrix.ones(2500, 2500);
  const blocker = longJob();
  const jobs = [undefined, out, undefined].map((out) => thin.matmulAsync(wide, { out, signal }));
  controller.abort();
  for (const job of jobs) await assert.rejects(job, { name: "AbortError" });
  await blocker;
  await thin.matmulAsync(wide);
  assert.equal(submitted.length - ended.length, jobs.length);
  assert.ok(out.data.every((value) => value === 1));
}

export async function abortStopsAtTheNextStep() {
  const { submitted } = watchSteps();
  const controller = new AbortController();
  const { a, b } = system(600);
  const job = a.solveAsync(b, { signal: controller.signal });
  // Long enough for the first step to start, while this thread cannot yet submit the second.
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
  controller.abort();
  await assert.rejects(job, { name: "AbortError" });
  await sleep(300);
  assert.equal(submitted.length, 1);
}

export async function leavesNoListeners() {
  const { signal } = new AbortController();
  const { a, b } = system(20);
  await Promise.all(Array.from({ length: 50 }, () => a.solveAsync(b, { signal })));
  assert.equal(getEventListeners(signal, "abort").length, 0);
}

export async function errorsAreRejections() {
  const n = 200;
  const b = DMatrix.ones(n, 1);
  const cases = [
    [DMatrix.ones(n, n), SingularMatrixError],
    [DMatrix.fromValue(NaN, n, n), NonFiniteError],
    [DMatrix.ones(n, 3), ShapeError],
  ];
  function theCaller(a) {
    return a.solveAsync(b);
  }
  for (const [a, kind] of cases) {
    assert.throws(() => a.solve(b), kind);
    await assert.rejects(
      theCaller(a),
      (error) => error instanceof kind && /theCaller/.test(error.stack),
    );
  }
  await assert.rejects(cases[0][0].solveAsync(b, { signal: {} }), { code: "ERR_ARGUMENT" });
}
