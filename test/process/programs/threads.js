import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { parentPort } from "node:worker_threads";
import {
  BackendError,
  backendInfo,
  configure,
  DMatrix,
  getNumThreads,
  setNumThreads,
} from "householder";
import { dgemm, dgemv, dsyrk, dtrsm } from "householder/blas";
import { dgeqrf, dgetrf, dgetrs, dpotrf, dsyevd, dtrtri } from "householder/lapack";
import { assertSolution, inWorker, startWorker, system } from "./common.js";

const here = import.meta.url;
const threadsOfProcess = () => fs.readdirSync("/proc/self/task").length;

function assertClose(actual, expected) {
  const error = actual.sub(expected).norm() / expected.norm();
  assert.ok(error < 1e-11, `relative error ${error}`);
}

/** Goes through each kind of schedule: loops, the pipeline, rounds, and cut BLAS and LAPACK. */
function checkEverySchedule(n, seed = 1) {
  const { a, b } = system(n, seed);
  assertSolution(a.solve(b));
  const symmetric = a.add(a.t());
  const { eigvals, eigvecs } = symmetric.symeig();
  assertClose(eigvecs.matmul(DMatrix.fromDiag([...eigvals])), symmetric.matmul(eigvecs));
  const { u, s, v } = a.svd();
  assertClose(u.matmul(DMatrix.fromDiag([...s])).matmul(v.t()), a);
  const pivots = new Int32Array(n);
  dgetrf(n, n, a.data, n, pivots);
  dgetrs("N", n, 1, a.data, n, pivots, b.data, n);
  assertSolution(b);
}

export function startOnFirstNeed() {
  const before = threadsOfProcess();
  const count = getNumThreads();
  for (const algorithms of ["lapack", "auto"]) {
    configure({ algorithms });
    const { a, b } = system(100);
    assertSolution(a.solve(b));
    system(64).a.matmul(system(64).a).symeig();
    a.add(a).sum();
  }
  system(90).a.symeig();
  assert.equal(threadsOfProcess(), before);
  checkEverySchedule(300);
  assert.equal(threadsOfProcess(), before + count - 1);
}

/** A call that asks for a helper makes the pool grow to the thread count. */
export function rawRoutinesUseHelpers() {
  const n = 400;
  const { a, b } = system(n);
  const sum = a.add(a.t()).data;
  const definite = () => sum.slice();
  const [out, vector] = [new Float64Array(n * n), new Float64Array(n)];
  configure({ algorithms: "lapack" });
  for (const call of [
    () => dgemv("N", n, n, 1, a.data, n, b.data, 1, 0, vector, 1),
    () => dgemm("N", "T", n, n, n, 1, a.data, n, a.data, n, 0, out, n),
    () => dsyrk("U", "N", n, n, 1, a.data, n, 0, out, n),
    () => dtrsm("L", "L", "N", "N", n, n, 1, a.data, n, definite(), n),
    () => dgetrf(n, n, definite(), n, new Int32Array(n)),
    () => dpotrf("L", n, definite(), n),
    () => dtrtri("L", "N", n, definite(), n),
    () => dgeqrf(n, n, definite(), n, vector),
    () => dsyevd("N", "L", n, definite(), n, vector),
    () => a.matmul(a),
  ]) {
    setNumThreads(getNumThreads() + 1);
    const before = threadsOfProcess();
    call();
    assert.ok(threadsOfProcess() > before, String(call));
  }
}

/** Lets this process make `spare` more threads, at most. */
function limitThreads(spare) {
  // The limit counts all of a user's threads, and does not bind root.
  const isRoot = process.getuid() === 0;
  const most = isRoot ? threadsOfProcess() + spare : 1;
  execFileSync("prlimit", [`--pid=${process.pid}`, `--nproc=${most}`]);
  if (isRoot) process.setuid(2 ** 30 + process.pid);
}

export async function withoutThreads(spare) {
  backendInfo();
  limitThreads(Number(spare));
  const before = threadsOfProcess();
  setNumThreads(8);
  for (const algorithms of ["auto", "lapack"]) {
    configure({ algorithms });
    checkEverySchedule(300);
    assert.ok(getNumThreads() <= Number(spare) + 1);
    assert.equal(getNumThreads(), threadsOfProcess() - before + 1);
    const { a, b } = system(300);
    assertSolution(await a.solveAsync(b));
  }
}

export function manyThreads() {
  const resultsOn = (count) => {
    setNumThreads(count);
    checkEverySchedule(420);
    const { a } = system(600);
    const results = [a.lu().u, a.qr().r, a.add(a.t()).cholesky().l, a.exped(), a.sorted("all")];
    return [a.sum(), ...results.map(({ data }) => data)];
  };
  const serial = resultsOn(1);
  for (const count of [8, 64]) assert.deepEqual(resultsOn(count), serial);
}

export async function overlapHere(seed) {
  for (let round = 0; round < 3; round++) {
    for (const algorithms of ["lapack", "auto"]) {
      configure({ algorithms });
      const pending = [40, 130, 330].map((n) => system(n, seed)).map(({ a, b }) => a.solveAsync(b));
      checkEverySchedule(90 + 70 * round, seed);
      (await Promise.all(pending)).forEach(assertSolution);
    }
    setNumThreads(1 + ((seed + round) % 4));
  }
}

export async function overlap() {
  await Promise.all([1, 2, 3, 4].map((seed) => inWorker(here, "overlapHere", [seed])));
}

/** As if another addon had loaded OpenBLAS first: its pool starts, and LAPACK's calls are not ours. */
export async function overlapAfter(library) {
  assert.throws(() => process.dlopen({ exports: {} }, library), /did not self-register/);
  assert.match(fs.readFileSync("/proc/self/maps", "utf8"), /libopenblas/);
  await overlap();
}

export function isRefused() {
  const isHelpful = (error) =>
    error instanceof BackendError && /Install.*pthread/.test(error.message);
  assert.throws(backendInfo, isHelpful);
  assert.throws(() => checkEverySchedule(100), isHelpful);
}

/** Each product outlasts a time slice, so that all the Workers are inside OpenBLAS together. */
export function multiplyWithTheRest(ones, waiting) {
  configure({ algorithms: "lapack" });
  const [n, depth] = [256, ones.length / 256];
  const product = new Float64Array(n * n);
  dgemm("N", "N", 1, 1, 1, 1, ones, 1, ones, 1, 0, product, 1);
  Atomics.sub(waiting, 0, 1);
  Atomics.wait(waiting, 1, 0);
  dgemm("N", "N", n, n, depth, 1, ones, n, ones, depth, 0, product, n);
  assert.ok(product.every((value) => value === depth));
}

export async function moreWorkersThanBuffers() {
  const count = 140;
  const ones = new Float64Array(new SharedArrayBuffer(8 * 256 * 4000)).fill(1);
  const waiting = new Int32Array(new SharedArrayBuffer(8));
  waiting[0] = count;
  const ended = Promise.all(
    Array.from({ length: count }, () => inWorker(here, "multiplyWithTheRest", [ones, waiting])),
  );
  while (Atomics.load(waiting, 0) > 0) await Promise.race([ended, sleep(20)]);
  Atomics.store(waiting, 1, 1);
  Atomics.notify(waiting, 1);
  await ended;
}

/** Starts a job that would take far longer than the test allows the process. */
export async function startEndlessJob(kind) {
  if (kind === "in one piece") {
    setNumThreads(1);
    configure({ algorithms: "lapack" });
    const a = DMatrix.ones(5000, 5000, { dtype: "complex64" });
    a.matmulAsync(a);
  } else {
    const a = DMatrix.ones(3000, 3000, { dtype: "int128" });
    a.matmulAsync(a);
  }
  await sleep(200);
  parentPort?.postMessage("working");
}

export async function exitDuringJob(kind) {
  process.stdin.setRawMode(true);
  if (kind === "in a Worker") await once(startWorker(here, "startEndlessJob"), "message");
  else await startEndlessJob(kind);
  process.exit(7);
}
