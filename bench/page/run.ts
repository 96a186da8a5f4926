/**
 * Measures all that docs/performance.md shows, and saves each row as it ends. Without arguments it
 * runs what is not yet saved, or has failed. Rows, groups and probes that are named run again.
 */
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import * as catalog from "../harness/catalog.js";
import { type Comparison, measure } from "../harness/measure.js";
import { measurePeakRate } from "../harness/peak-rate.js";
import { measurementLine } from "../harness/report.js";
import type { Row } from "../harness/row.js";
import { nodeSide, pythonSide, runProbe, type Side, startSpinning } from "../harness/sides.js";
import { type Plan, PLANS } from "./plan.js";
import {
  type Entry,
  readResults,
  type Results,
  RESULTS_FILE,
  type Section,
  SECTIONS,
  writeResults,
} from "./results.js";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    fresh: { type: "boolean", default: false },
    seed: { type: "string", default: "1" },
    sections: { type: "string", default: SECTIONS.join() },
    minutes: { type: "string", default: "14.5" },
    file: { type: "string", default: RESULTS_FILE },
  },
});

const ROUNDS = 3;
const named = catalog.namesFor(positionals);
const sections = flags.sections.split(",");
catalog.checkKnown("section", sections, [...SECTIONS]);

function emptyResults(): Results {
  const cores = os.availableParallelism();
  const machine = `${cores} cores of an ${os.cpus()[0].model.trim()}, with Node ${process.versions.node}`;
  const conditions = { seed: Number(flags.seed), machine, peakRate: measurePeakRate(cores) };
  return { conditions: { ...conditions, sides: {} }, entries: [] };
}

const results = (flags.fresh ? undefined : readResults(flags.file)) ?? emptyResults();
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "householder-bench-"));
let leftOut = 0;

function isDue(section: Section, name: string): boolean {
  const isSaved = results.entries.some(
    (entry) => entry.section === section && entry.name === name && !entry.failure,
  );
  if (named.length > 0 ? !named.includes(name) : isSaved) return false;
  if (performance.now() < 60_000 * Number(flags.minutes)) return true;
  leftOut++;
  return false;
}

/** Saves the entry that `fill` makes, even if that fails. Returns whether it succeeded. */
async function record(
  section: Section,
  name: string,
  fill: (entry: Entry) => Promise<void>,
): Promise<boolean> {
  const entry: Entry = { section, name, measurements: [] };
  await fill(entry).catch((error: Error) => {
    entry.failure = error.message;
    console.log(`${name} FAILED: ${error.message}`);
    process.exitCode = 1;
  });
  const at = results.entries.findIndex((old) => old.section === section && old.name === name);
  results.entries[at < 0 ? results.entries.length : at] = entry;
  writeResults(flags.file, results);
  return entry.failure === undefined;
}

async function describe(section: Section, sides: Side[]): Promise<void> {
  const lines: string[] = [];
  for (const side of sides) {
    const facts = await side.ask<string[]>("describe").finally(() => side.close());
    lines.push(...facts.map((fact) => (side.label === "python" ? fact : `${side.label}: ${fact}`)));
  }
  results.conditions.sides[section] = lines;
  console.log(lines.join("\n"));
}

/** Each row gets a process of its own, so that its result does not depend on what ran before. */
async function measureRow(row: Row, plan: Plan, opponent: Side, entry: Entry): Promise<void> {
  const sizes = plan.sizes(row, results);
  if (sizes.length === 0) return;
  const ours = nodeSide("householder", plan.setup ?? {});
  let rivals: Side | undefined;
  const comparison: Comparison = {
    ours,
    kind: plan.isBusy ? "householder" : "python",
    theirs: [opponent],
    copies: new Map(),
    rounds: ROUNDS,
    isBrief: plan.isBrief,
    folder,
  };
  const againstRivals = (size: number): ReturnType<typeof measure> => {
    rivals ??= nodeSide("javascript", {});
    const fits = size <= (row.largestForRivals ?? 256);
    const theirs = fits ? [rivals] : [];
    return measure(row, size, { ...comparison, kind: "javascript", theirs });
  };
  try {
    for (const size of sizes) {
      const result = (await measure(row, size, comparison)) ?? (await againstRivals(size));
      if (result === undefined) continue;
      console.log(measurementLine(result, results.conditions.peakRate));
      entry.measurements.push(result);
    }
  } finally {
    ours.close();
    rivals?.close();
  }
}

async function runRows(section: Section, plan: Plan): Promise<void> {
  const setup = plan.setup ?? {};
  const newOpponent = (): Side =>
    plan.isBusy ? nodeSide("one thread", { threads: 1 }) : pythonSide(setup);
  const stopSpinning = plan.isBusy ? startSpinning() : undefined;
  let opponent: Side | undefined;
  let isDescribed = false;
  try {
    for (const row of plan.rows) {
      if (!isDue(section, row.name)) continue;
      if (!isDescribed) await describe(section, [nodeSide("householder", setup), newOpponent()]);
      isDescribed = true;
      const side = (opponent ??= newOpponent());
      const isSound = await record(section, row.name, (entry) =>
        measureRow(row, plan, side, entry),
      );
      if (isSound && !plan.isBusy) continue;
      side.close();
      opponent = undefined;
    }
  } finally {
    opponent?.close();
    stopSpinning?.();
  }
}

async function runProbes(): Promise<void> {
  for (const name of new Set([...catalog.GROUPS.published, ...named])) {
    if (!catalog.probes.some((probe) => probe.name === name) || !isDue("probes", name)) continue;
    await record("probes", name, async (entry) => {
      entry.lines = await runProbe(name, {});
      console.log([name, ...entry.lines].join("\n  "));
    });
  }
}

try {
  for (const section of SECTIONS.filter((name) => sections.includes(name))) {
    console.log(`\n${section}, from ${(performance.now() / 1000).toFixed(0)} s`);
    await (section === "probes" ? runProbes() : runRows(section, PLANS[section]));
  }
} finally {
  fs.rmSync(folder, { recursive: true });
}
if (leftOut > 0) console.log(`Time ran out with ${leftOut} left. Run it again to go on.`);
