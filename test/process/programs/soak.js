// Mixes sync calls, async calls, aborts, Workers and spawns, checks every result, and watches
// memory. `npm run soak` runs it for ten minutes.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { once } from "node:events";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { DMatrix } from "householder";
import { assertSolution, inWorker, startWorker, system } from "./common.js";

const SIZES = [3, 17, 60, 130, 260];

function assertClose(actual, expected) {
  const error = actual.sub(expected).norm() / expected.norm();
  assert.ok(error < 1e-11, `relative error ${error}`);
}

/** Each operation as [method, receiver, arguments, check of the result]. */
function operations(n, seed) {
  const { a, b } = system(n, seed);
  const ramp = DMatrix.fromFn(n, 1, (i) => i + 1);
  const symmetric = a.add(a.t());
  const skew = a.sub(a.t()).scale(0.1);
  const scaleColumns = (m, by) => m.mul(by.t(), { broadcast: true });
  return [
    ["solve", a, [b], assertSolution],
    ["lstsq", a, [b], ({ x }) => assertSolution(x)],
    ["matmul", a, [ramp], (product) => assertClose(product, b)],
    ["inverse", a, [], (inverse) => assertSolution(inverse.matmul(b))],
    ["qr", a, [], ({ q, r }) => assertClose(q.matmul(r), a)],
    ["svd", a, [], ({ u, s, v }) => assertClose(scaleColumns(u, s).matmul(v.t()), a)],
    [
      "symeig",
      symmetric,
      [],
      ({ eigvals, eigvecs }) =>
        assertClose(scaleColumns(eigvecs, eigvals), symmetric.matmul(eigvecs)),
    ],
    ["schur", a, [], ({ q, t }) => assertClose(q.matmul(t).matmul(q.t()), a)],
    [
      "expm",
      skew,
      [],
      (rotation) => assertClose(rotation.t().matmul(rotation), DMatrix.identity(n)),
    ],
  ];
}

function operationNumber(round) {
  const all = operations(SIZES[round % SIZES.length], round);
  return all[round % all.length];
}

function callSync(round) {
  const [method, receiver, args, check] = operationNumber(round);
  check(receiver[method](...args));
}

async function callAsync(round, signal) {
  const [method, receiver, args, check] = operationNumber(round);
  check(await receiver[`${method}Async`](...args, { signal }));
}

export async function workInWorker(first) {
  for (let round = first; round < first + 6; round++) {
    const pending = callAsync(round + 3);
    callSync(round);
    await pending;
  }
}

const activities = {
  async sync(round) {
    callSync(round);
    await nextTurn();
  },
  async: (round) => Promise.all([callAsync(2 * round), callAsync(2 * round + 1)]),
  async abort(round) {
    const signal = AbortSignal.timeout(round % 7);
    await callAsync(round, signal).catch((error) => assert.equal(error, signal.reason));
  },
  worker: (round) => inWorker(import.meta.url, "workInWorker", [6 * round]),
  async terminate(round) {
    const mode = round % 2 === 0 ? "sync" : "async";
    const worker = startWorker(new URL("workers.js", import.meta.url), "workForever", [mode]);
    await once(worker, "message");
    await sleep(round % 13);
    await worker.terminate();
    await sleep(300);
  },
  async spawn(round) {
    assert.equal((await promisify(execFile)("echo", [String(round)])).stdout, `${round}\n`);
    await sleep(50);
  },
};

/** Resident memory settles within this many seconds; shorter runs cannot judge it. */
const SETTLING_SECONDS = 60;

function assertFlat(samples) {
  const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
  const settled = samples.slice(SETTLING_SECONDS);
  const third = Math.floor(settled.length / 3);
  const [early, late] = [settled.slice(0, third), settled.slice(-third)].map(median);
  console.log(`resident memory: ${early} MB early, ${late} MB late`);
  assert.ok(late < 1.15 * early, "memory grew");
}

export async function soak(seconds = "600") {
  const end = performance.now() + 1000 * Number(seconds);
  const samples = [];
  const sampler = setInterval(
    () => samples.push(Math.round(process.memoryUsage.rss() / 1e6)),
    1000,
  );
  const counts = await Promise.all(
    Object.entries(activities).map(async ([name, act]) => {
      let round = 0;
      do await act(round++);
      while (performance.now() < end);
      return `${round} ${name}`;
    }),
  );
  clearInterval(sampler);
  console.log(`checked rounds: ${counts.join(", ")}`);
  if (samples.length >= 2 * SETTLING_SECONDS) assertFlat(samples);
}
