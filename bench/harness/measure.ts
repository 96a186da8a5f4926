/** Checks and times one row at one size. */
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { relativeDifference } from "./answers.js";
import type { Python } from "./python.js";
import type { Row } from "./row.js";
import { javascriptSide, median, type Side, timeRounds } from "./sides.js";

/** What to measure. */
export interface Settings {
  rounds: number;
  /** Whether to run JavaScript rivals beside a Python reference. */
  rivals: boolean;
  memory: boolean;
}

/** Another side's time over ours: the median of the rounds' ratios. */
export interface Ratio {
  label: string;
  ratio: number;
}

/** The result for one row and size. */
export interface Measurement {
  name: string;
  size: number;
  seconds: number;
  reference: Ratio;
  others: Ratio[];
  target?: number;
  flops?: number;
  peakBytes?: number;
}

async function checkAnswers(title: string, sides: Side[], tolerance: number): Promise<void> {
  const ours = await sides[0].answer();
  for (const side of sides.slice(1)) {
    const difference = relativeDifference(ours, await side.answer());
    if (!(difference <= tolerance)) {
      throw new Error(`${title}: our answer differs from ${side.label}'s by ${difference}`);
    }
  }
}

function peakBytes(name: string, size: number): number | undefined {
  if (process.platform !== "linux") return undefined;
  const script = fileURLToPath(new URL("peak-memory.ts", import.meta.url));
  // A fixed threshold keeps glibc from serving the run out of memory that it already holds.
  const env = { ...process.env, MALLOC_MMAP_THRESHOLD_: "65536" };
  const args = [...process.execArgv, script, name, String(size)];
  return Number(execFileSync(process.execPath, args, { env, encoding: "utf8" }));
}

/** Throws if any side's answer differs from ours. */
export async function measure(
  row: Row,
  size: number,
  python: Python,
  settings: Settings,
): Promise<Measurement> {
  const work = row.prepare(size);
  await python.load(work.inputs);
  const pythonSides = Object.entries(work.python ?? {}).map((entry) => python.side(...entry));
  const withRivals = !work.python || (settings.rivals && size <= (row.largestForRivals ?? 256));
  const rivalSides: Side[] = [];
  for (const [label, make] of Object.entries((withRivals && work.rivals) || {})) {
    rivalSides.push(javascriptSide(label, await make()));
  }
  const sides = [javascriptSide("householder", work.ours), ...pythonSides, ...rivalSides];
  await checkAnswers(`${row.name} ${size}`, sides, work.tolerance ?? 1e-9);

  const [ours, ...theirs] = await timeRounds(sides, settings.rounds);
  const ratios = theirs.map((times, index) => ({
    label: sides[index + 1].label,
    ratio: median(times.map((time, round) => time / ours[round])),
  }));
  const candidates = work.python ? ratios.slice(0, pythonSides.length) : ratios;
  const reference = candidates.reduce((a, b) => (b.ratio < a.ratio ? b : a));
  return {
    name: row.name,
    size,
    seconds: median(ours),
    reference,
    others: ratios.filter((ratio) => ratio !== reference),
    target: size === row.size ? row.target : undefined,
    flops: work.flops,
    peakBytes: settings.memory ? peakBytes(row.name, size) : undefined,
  };
}
