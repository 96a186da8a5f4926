/** Checks and times one row at one size. */
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { relativeDifference } from "./answers.js";
import type { Python } from "./python.js";
import type { Case, Row } from "./row.js";
import { javascriptSide, median, type Side, timeRounds } from "./sides.js";

/** What to measure. */
export interface Settings {
  rounds: number;
  against: "python" | "javascript";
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
  /** Whether the peak rate is twice that of float64. */
  isSinglePrecision: boolean;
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
  // Below that size a run stays within memory that the process has already.
  if (process.platform !== "linux" || size < 256) return undefined;
  const script = fileURLToPath(new URL("peak-memory.ts", import.meta.url));
  // A fixed threshold keeps glibc from serving the run out of memory that it already holds.
  const env = { ...process.env, MALLOC_MMAP_THRESHOLD_: "65536" };
  const args = [...process.execArgv, script, name, String(size)];
  return Number(execFileSync(process.execPath, args, { env, encoding: "utf8" }));
}

async function opponents(work: Case, python: Python, { against }: Settings): Promise<Side[]> {
  if (against === "python") {
    if (work.python) await python.load(work.inputs);
    return Object.entries(work.python ?? {}).map((entry) => python.side(...entry));
  }
  const sides: Side[] = [];
  for (const [label, make] of Object.entries(work.rivals ?? {})) {
    sides.push(javascriptSide(label, await make()));
  }
  return sides;
}

/** Undefined where there is no such opponent. Throws if any side's answer differs from ours. */
export async function measure(
  row: Row,
  size: number,
  python: Python,
  settings: Settings,
): Promise<Measurement | undefined> {
  const work = row.prepare(size);
  const isMainComparison = settings.against === (work.python ? "python" : "javascript");
  if (!isMainComparison && size > (row.largestForRivals ?? 256)) return undefined;
  const sides = [
    javascriptSide("householder", work.ours),
    ...(await opponents(work, python, settings)),
  ];
  if (sides.length === 1) return undefined;
  await checkAnswers(`${row.name} ${size}`, sides, work.tolerance ?? 1e-9);

  // NumPy starts its threads from about order 64, and they spin on into our turn.
  const isSmall = size <= (settings.against === "python" ? 16 : 64);
  const [ours, ...theirs] = await timeRounds(sides, settings.rounds, isSmall);
  const [reference, ...others] = theirs
    .map((times, index) => ({
      label: sides[index + 1].label,
      ratio: median(times.map((time, round) => time / ours[round])),
    }))
    .sort((a, b) => a.ratio - b.ratio);
  return {
    name: row.name,
    size,
    seconds: median(ours),
    reference,
    others,
    target: isMainComparison && size === row.size ? row.target : undefined,
    flops: work.flops,
    isSinglePrecision: Object.values(work.inputs ?? {}).some(
      (input) => typeof input !== "string" && ["float32", "complex64"].includes(input.dtype),
    ),
    peakBytes: settings.memory ? peakBytes(row.name, size) : undefined,
  };
}
