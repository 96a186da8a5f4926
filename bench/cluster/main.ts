/** Usage: main.ts [solve] [memory] [rates] [--order N] [--rounds N]. See docs/cluster.md. */
import assert from "node:assert";
import { execFileSync } from "node:child_process";
import path from "node:path";
import { parseArgs } from "node:util";
import { findToolchain } from "../../lib/cluster/launch/build.js";
import { LOCAL_MPI_OPTIONS } from "../../scripts/local-mpi.js";
import { findLibraries } from "../../scripts/setup/libraries.js";
import { nativeFolder, root, run } from "../../scripts/setup/project.js";
import { median } from "../harness/timing.js";

interface Report {
  rank: number;
  blockSize: number;
  /** Of each call. */
  seconds: number[];
  /** The solution's first element. */
  first: number;
  idleBytes: number;
  peakBytes: number;
}

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { order: { type: "string", default: "8000" }, rounds: { type: "string", default: "3" } },
});
const order = Number(flags.order);

/** What each process prints, by rank. Each has one thread, and OpenBLAS's kernels. */
function job(launcher: string, processes: number, args: string[]): Report[] {
  const env = { ...process.env, OPENBLAS_NUM_THREADS: "1", HOUSEHOLDER_ALGORITHMS: "lapack" };
  const options = [...LOCAL_MPI_OPTIONS, "--bind-to", "none", "-n", `${processes}`];
  const output = execFileSync(launcher, [...options, ...args], { env, encoding: "utf8" });
  const reports = output.match(/\{.*?\}/g)!.map((line) => JSON.parse(line) as Report);
  return reports.sort((a, b) => a.rank - b.rank);
}

function ours(processes: number, operation: string, n: number, calls = 1): Report[] {
  const args = [path.join(root, "bench/cluster/job.js"), operation, `${n}`, `${calls}`];
  return job(path.join(root, "dist/householder-cluster.js"), processes, args);
}

/**
 * Both sides get the same OpenBLAS kernels. pdgesv overwrites a matrix that is in memory already,
 * while our first call waits for the pages of its working copy, which the next one reuses.
 */
function solve(): void {
  const { compiler, libraries } = findToolchain();
  const program = path.join(nativeFolder, "pdgesv");
  const linked = ["-Wl,--no-as-needed", ...findLibraries().libraries, ...libraries];
  run(compiler, ["-O2", "-o", program, "bench/cluster/pdgesv.cc", ...linked]);
  const rounds = Array.from({ length: Number(flags.rounds) }, () => {
    const [mine] = ours(2, "solve", order, 2);
    const [theirs] = job("mpirun", 2, [program, `${order}`, `${mine.blockSize}`]);
    assert.ok(Math.abs(mine.first / theirs.first - 1) < 1e-6, "the solutions differ");
    const times = [...mine.seconds, ...theirs.seconds];
    const [first, second, cpp] = times.map((time) => `${time.toFixed(2)} s`);
    console.log(`solve at order ${order} on 2 processes: ${first}, then ${second}; pdgesv ${cpp}`);
    return times;
  });
  const [first, second, cpp] = [0, 1, 2].map((at) => median(rounds.map((times) => times[at])));
  for (const [name, time] of Object.entries({ first, second })) {
    const verdict = time / cpp <= 1.1 ? "met" : "MISSED";
    console.log(`  the ${name} call: ${(time / cpp).toFixed(2)} of C++; target 1.1, ${verdict}`);
  }
}

function memory(): void {
  const [[one], four] = [1, 4].map((processes) => ours(processes, "solve", order));
  const mebibytes = (bytes: number): string => `${(bytes / 2 ** 20).toFixed(0)} MiB`;
  const added = ({ peakBytes, idleBytes }: Report): number => peakBytes - idleBytes;
  const time = `${one.seconds[0].toFixed(2)} s`;
  console.log(`Peak of solve at order ${order}, 1 process: ${mebibytes(one.peakBytes)} (${time})`);
  for (const each of four) {
    const shares = [each.peakBytes / one.peakBytes, added(each) / added(one)];
    const [whole, net] = shares.map((share) => share.toFixed(2));
    console.log(
      `  process ${each.rank} of 4: ${mebibytes(each.peakBytes)}, ${whole} of that; ` +
        `${net} without the ${mebibytes(each.idleBytes)} of an idle process`,
    );
  }
}

/** Each operation's order, and its usual count of operations over n³. */
const RATES: [operation: string, n: number, flops: number][] = [
  ["matmul", 4000, 2],
  ["cholesky", 6000, 1 / 3],
  ["lstsq", 3000, 10 / 3],
  ["symeig", 2000, 14 / 3],
  ["svd", 1000, 21],
];

function rates(): void {
  for (const [operation, n, flops] of RATES) {
    const [{ seconds, peakBytes, idleBytes }] = ours(2, operation, n);
    const rate = ((flops * n ** 3) / seconds[0] / 2e9).toFixed(0);
    const copies = ((2 * (peakBytes - idleBytes)) / (8 * n * n)).toFixed(1);
    console.log(
      `${operation} at order ${n} on 2 processes: ${seconds[0].toFixed(2)} s, ` +
        `${rate} GFLOP/s each, ${copies} n² elements in all`,
    );
  }
}

const PARTS: Record<string, () => void> = { solve, memory, rates };
for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
  assert.ok(Object.hasOwn(PARTS, name), `No part ${name}. There are: ${Object.keys(PARTS)}`);
  PARTS[name]();
}
