import assert from "node:assert";
import { dgemm, scasum } from "householder/blas";
import { buildVariant } from "../../scripts/instrument/build.js";
import { random } from "../harness/inputs.js";
import { contender, type Probe, type Row } from "../harness/row.js";
import { median, timerOf } from "../harness/timing.js";

const N = 16;
const TARGET_NANOSECONDS = 150;
/** Many short rounds, since the difference is smaller than the machine's drift. */
const [ROUNDS, CALLS] = [200, 10_000];

function uncheckedDgemm(): typeof dgemm {
  const module = { exports: {} as { dgemm: typeof dgemm } };
  process.dlopen(
    module,
    buildVariant({ name: "unchecked", sources: ["bench/unchecked/dgemm.cc"], flags: ["-O3"] }),
  );
  return module.exports.dgemm;
}

async function costOfChecks(): Promise<string[]> {
  const bare = uncheckedDgemm();
  const [a, b, c] = [1, 2, 3].map((step) =>
    Float64Array.from({ length: N * N }, (_, i) => Math.sin(step * i)),
  );
  const runs = [
    () => dgemm("N", "N", N, N, N, 1, a, N, b, N, 0, c, N),
    () => bare("N", "N", N, N, N, 1, a, N, b, N, 0, c, N),
  ];
  const products = runs.map((run) => {
    c.fill(NaN);
    run();
    return c.slice();
  });
  assert.deepStrictEqual(products[0], products[1]);

  const timers = runs.map((run) => timerOf(run));
  const [checked, unchecked]: number[][] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    checked.push(1e9 * (await timers[0](CALLS)));
    unchecked.push(1e9 * (await timers[1](CALLS)));
  }
  const extra = median(checked.map((time, round) => time - unchecked[round]));
  const verdict = extra <= TARGET_NANOSECONDS ? "met" : "MISSED";
  return [
    `${N}×${N} dgemm: checked ${median(checked).toFixed(0)} ns, unchecked ${median(unchecked).toFixed(0)} ns`,
    `the checks cost ${extra.toFixed(0)} ns; target ${TARGET_NANOSECONDS} ns, ${verdict}`,
  ];
}

/** What the checked binding adds to a call. */
export const probes: Probe[] = [{ name: "checked-dgemm", run: costOfChecks }];

/** Its length is odd, so that comparing the answers covers the end of OpenBLAS's kernel. */
const complexSum: Row = {
  name: "scasum",
  sizes: [15, 1001],
  size: 1001,
  prepare(n) {
    const x = random(n, 1, 1, "complex64");
    return {
      ours: contender(() => scasum(n, x.data, 1)),
      inputs: { x },
      python: { scipy: { run: "sl.blas.scasum(x)" } },
      tolerance: 1e-5,
    };
  },
};

/** Routines under their own names. */
export const rows: Row[] = [complexSum];
