import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import v8 from "node:v8";
import vm from "node:vm";
import { DMatrix } from "householder";

const bufferOf = (m) => m[Object.getOwnPropertySymbols(m)[0]].data.buffer;

/** How many different buffers a chain of 600 dropped results used. */
function buffersOfChain() {
  const seen = new WeakSet();
  let [m, count] = [DMatrix.zeros(300, 300), 0];
  for (let k = 0; k < 600; k++) {
    m = m.add(1);
    if (!seen.has(bufferOf(m))) count++;
    seen.add(bufferOf(m));
  }
  assert.equal(m.min(), 600);
  return count;
}

export function reusesAndLeavesFlags() {
  const state = () => [v8.cachedDataVersionTag(), typeof gc, vm.runInNewContext("typeof gc")];
  const before = state();
  assert.ok(buffersOfChain() < 100);
  assert.deepEqual(state(), before);
}

export function reusesWithoutAsking() {
  Object.defineProperty(process.versions, "electron", { value: "30.0.0" });
  v8.setFlagsFromString = () => assert.fail("set a flag");
  assert.ok(buffersOfChain() < 300);
}

export function reusesNothing() {
  v8.setFlagsFromString = () => assert.fail("set a flag");
  assert.equal(buffersOfChain(), 600);
}

export async function letsGoWhenIdle() {
  buffersOfChain();
  const last = new WeakRef(bufferOf(DMatrix.zeros(300, 300)));
  for (let tries = 0; last.deref() !== undefined; tries++) {
    assert.ok(tries < 100, "the buffer is still held");
    await sleep(200);
    globalThis.gc();
  }
}

export function keptResultsLeaveTheirNeighbours() {
  const a = DMatrix.ones(15, 15);
  const kept = Array.from({ length: 3000 }, () => {
    for (let k = 0; k < 20; k++) a.add(a);
    return a.sum("rows");
  });
  for (const sums of kept.slice(-1000)) {
    assert.ok(sums.data.buffer.byteLength <= 10 * sums.data.byteLength);
    assert.equal(sums.sum(), 225);
  }
}

export function denselyKeptResultsKeepLargeSlabs() {
  const a = DMatrix.ones(8, 8);
  const kept = Array.from({ length: 100_000 }, () => a.add(a));
  assert.ok(kept.at(-1).data.buffer.byteLength > 50_000);
}
