/** The benchmark's command line: see docs/performance.md. */
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import * as catalog from "./harness/catalog.js";
import { type Comparison, measure, type Measurement } from "./harness/measure.js";
import { measurePeakRate } from "./harness/peak-rate.js";
import { measurementLine, summaryLines } from "./harness/report.js";
import type { Row } from "./harness/row.js";
import {
  type NodeSetup,
  nodeSide,
  pythonSide,
  runProbe,
  type Side,
  startSpinning,
} from "./harness/sides.js";
import { sweepOf } from "./harness/sizes.js";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    sizes: { type: "string" },
    rounds: { type: "string", default: "5" },
    against: { type: "string" },
    build: { type: "string" },
    threads: { type: "string" },
    busy: { type: "string" },
    heap: { type: "boolean", default: false },
    scope: { type: "boolean", default: false },
    "one-core": { type: "boolean", default: false },
    "no-memory": { type: "boolean", default: false },
    avx2: { type: "boolean", default: false },
    seed: { type: "string", default: "1" },
  },
});

const names = catalog.namesFor(positionals.length > 0 ? positionals : ["main"]);
const rows = names.flatMap((name) => catalog.rows.filter((row) => row.name === name));

const setup: NodeSetup = {
  heap: flags.heap,
  scope: flags.scope,
  avx2: flags.avx2,
  ...(flags["one-core"] && { threads: 1, clock: "cpu" }),
};

function otherBuild(): NodeSetup {
  if (flags.build === undefined) throw new Error("--against build needs --build DIR");
  return { ...setup, build: flags.build };
}

/** The other sides, for each value of --against. */
const OPPONENTS: Record<string, () => Side[]> = {
  python: () => [pythonSide(setup)],
  javascript: () => [nodeSide("javascript", { ...setup, scope: false })],
  lapack: () => [nodeSide("lapack", { ...setup, algorithms: "lapack" })],
  build: () => [nodeSide("build", otherBuild())],
  heap: () => [nodeSide("heap", { ...setup, heap: true })],
  threads: () =>
    (flags.threads ?? "1")
      .split(",")
      .map((count) => nodeSide(`threads=${count}`, { ...setup, threads: Number(count) })),
};

const implied = flags.build ? "build" : flags.threads || flags.busy ? "threads" : undefined;
const opponents = (flags.against ?? implied ?? "python,javascript").split(",");
catalog.checkKnown("opponent", opponents, Object.keys(OPPONENTS));
catalog.checkKnown("--busy", flags.busy ? [flags.busy] : [], ["spin", "copy"]);

function sizesOf(row: Row, kind: Comparison["kind"]): number[] {
  const sizes = flags.sizes ?? (kind === "householder" && !row.isProgram ? "main" : "all");
  if (sizes === "main") return [row.size];
  if (sizes === "sweep") return sweepOf(row, Number(flags.seed));
  if (sizes === "all") return [...new Set([...row.sizes, row.size])].sort((a, b) => a - b);
  return sizes.split(",").map(Number);
}

/** What one run adds to a fresh process at its peak. Linux only. */
async function peakBytes({ name, isProgram }: Row, size: number): Promise<number | undefined> {
  // Below that size a run stays within memory that the process has already.
  if (flags["no-memory"] || isProgram || process.platform !== "linux" || size < 256) return;
  // A fixed threshold keeps glibc from serving the run out of memory that it already holds.
  const side = nodeSide("memory", { env: { MALLOC_MMAP_THRESHOLD_: "65536" } });
  await side.ask("load", { name, size });
  return side.ask<number>("peakBytes").finally(() => side.close());
}

async function report(comparison: Comparison, peakRate: number): Promise<void> {
  const { ours, theirs, kind, rounds } = comparison;
  for (const side of [ours, ...theirs].filter(({ label }) => label !== "javascript")) {
    for (const line of await side.ask<string[]>("describe")) console.log(`${side.label}: ${line}`);
  }
  console.log(`Our time, and theirs over ours, from ${rounds} interleaved rounds:`);
  const results: Measurement[] = [];
  for (const row of rows) {
    for (const size of sizesOf(row, kind)) {
      const result = await measure(row, size, comparison);
      if (result === undefined) continue;
      if (kind === "python") result.peakBytes = await peakBytes(row, size);
      console.log(measurementLine(result, peakRate));
      results.push(result);
    }
  }
  console.log([...summaryLines(results, kind === "householder"), ""].join("\n"));
}

async function compare(against: string, peakRate: number): Promise<void> {
  const theirs = OPPONENTS[against]();
  const ours = nodeSide("householder", setup);
  const copied = flags.busy === "copy" ? [ours, ...theirs] : [];
  const copies = new Map(copied.map((side) => [side, side.copy()]));
  const kind = against === "python" || against === "javascript" ? against : "householder";
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "householder-bench-"));
  const stopSpinning = flags.busy === "spin" ? startSpinning() : undefined;
  try {
    await report({ ours, kind, theirs, copies, rounds: Number(flags.rounds), folder }, peakRate);
  } finally {
    stopSpinning?.();
    for (const side of [ours, ...theirs, ...copies.values()]) side.close();
    fs.rmSync(folder, { recursive: true });
  }
}

if (rows.length > 0) {
  const hasRates = rows.some((row) => !row.isProgram);
  const peakRate = hasRates ? measurePeakRate(setup.threads ?? os.availableParallelism()) : NaN;
  if (hasRates) console.log(`Peak: ${(peakRate / 1e9).toFixed(0)} GFLOP/s in float64`);
  for (const against of opponents) {
    const hasRivals = against !== "javascript" || rows.some((row) => !row.isProgram);
    if (hasRivals) await compare(against, peakRate);
  }
}

for (const { name } of catalog.probes.filter((probe) => names.includes(probe.name))) {
  console.log([name, ...(await runProbe(name, setup))].join("\n  "));
}
