/** Checks and times one row at one size, on every side, in interleaved rounds. */
import fs from "node:fs";
import path from "node:path";
import type { Row } from "./row.js";
import type { Outline } from "./side.js";
import type { Side } from "./sides.js";
import { mean, median } from "./timing.js";

/** Who is compared, and how. */
export interface Comparison {
  ours: Side;
  /** Python; a process for the JavaScript rivals; or processes that run our own contender. */
  kind: "python" | "javascript" | "householder";
  theirs: Side[];
  /** A second copy of a side, which does the same work at the same time. */
  copies: Map<Side, Side>;
  rounds: number;
  /** Trades some precision for time, with short batches. */
  isBrief?: boolean;
  /** For inputs and answers on their way between processes. */
  folder: string;
}

/** Another side's time over ours. */
export interface Ratio {
  label: string;
  ratio: number;
}

/** The result for one row and size. */
export interface Measurement {
  name: string;
  size: number;
  kind: Comparison["kind"];
  seconds: number;
  /** The fastest of Python's or the rivals' ways, or else the first other side. */
  reference: Ratio;
  others: Ratio[];
  target?: number;
  flops?: number;
  /** Whether the peak rate is twice that of float64. */
  isSinglePrecision: boolean;
  peakBytes?: number;
}

/** One way to do the work: a side with its copy, and the expression or rival that it runs. */
interface Entrant {
  label: string;
  sides: Side[];
  run?: string;
  answer?: string;
  /** The time of one run, from a side that is warm once it has given its answer. */
  trialSeconds?: number;
  /** Whether that trial used more than one thread. */
  isThreaded?: boolean;
}

/** What Python reports of its first runs. */
interface Trial {
  seconds: number;
  isThreaded: boolean;
}

/** The seconds of a batch. Small work makes little garbage. */
const BATCH_SECONDS = { program: 0.25, large: 0.1, small: 0.025 };
const BRIEF_BATCH_SECONDS = { program: 0.08, large: 0.02, small: 0.01 };

/** A way in Python that takes so many times the fastest one's trial is not timed again. */
const HOPELESS = 1.4;
/** A threaded batch of Python's that is so many times slower than its trial gives way to the trial. */
const STALLED = 1.5;
/** A call that takes longer than this has no need of a third round. */
const SLOW_SECONDS = 0.15;

/** Lets Python's threads go to sleep. Ours do so at once. */
async function settle({ sides, trialSeconds }: Entrant): Promise<void> {
  if (trialSeconds !== undefined) await Promise.all(sides.map((side) => side.ask("settle")));
}

/** Seconds for each of `count` runs in a row. */
async function time({ sides, run }: Entrant, count: number): Promise<number> {
  return mean(await Promise.all(sides.map((side) => side.ask<number>("time", { run, count }))));
}

/** V8 needs about this long to optimize a call, however short. */
const LEAST_WARM_UP_SECONDS = 0.15;
/** A warm-up ends after this many batches' worth of time, even if the runs still get faster. */
const LONGEST_WARM_UP = 12;

/**
 * How many runs fill a batch. Finding out warms up the compiler and the allocator: it goes on until
 * a batch is no faster than the one before.
 */
async function batchSize(entrant: Entrant, batchSeconds: number): Promise<number> {
  if (entrant.trialSeconds !== undefined) return Math.ceil(batchSeconds / entrant.trialSeconds);
  const least = Math.max(5 * batchSeconds, LEAST_WARM_UP_SECONDS);
  for (let count = 1, spent = 0, previous = Infinity; ;) {
    const seconds = await time(entrant, count);
    const filling = Math.ceil(batchSeconds / seconds);
    spent += seconds * count;
    const isSteady = spent > least && seconds > 0.85 * previous;
    if (isSteady || spent > Math.max(LONGEST_WARM_UP * batchSeconds, 2 * least)) return filling;
    [count, previous] = [Math.min(4 * count, filling), seconds];
  }
}

/** After a few seconds without work the library gives back its memory, and must warm up again. */
const LONGEST_REST_MILLISECONDS = 3000;

/** Seconds for one run: a list for each entrant, with an entry for each round. */
async function timeRounds(
  entrants: Entrant[],
  rounds: number,
  batchSeconds: number,
): Promise<number[][]> {
  const turns = [];
  for (const entrant of entrants) {
    const count = await batchSize(entrant, batchSeconds);
    turns.push({ entrant, count, ended: performance.now(), times: [] as number[] });
  }
  for (let round = 0; round < rounds; round++) {
    const isSlow = turns.some(({ times }) => times[0] > SLOW_SECONDS);
    if (round >= 2 && isSlow) break;
    for (const turn of turns) {
      const { entrant, count } = turn;
      const hasCooled = performance.now() - turn.ended > LONGEST_REST_MILLISECONDS;
      if (hasCooled && entrant.trialSeconds === undefined) await time(entrant, count);
      turn.times.push(await time(entrant, count));
      turn.ended = performance.now();
      await settle(entrant);
    }
  }
  // At times Python's threads wake on one core and take turns. That must not count in our favour.
  return turns.map(({ times, entrant: { trialSeconds = Infinity, isThreaded } }) =>
    times.map((seconds) =>
      isThreaded && seconds > STALLED * trialSeconds ? trialSeconds : seconds,
    ),
  );
}

async function answerOf(entrant: Entrant, folder: string): Promise<Float64Array> {
  const { sides, run, answer } = entrant;
  const file = path.join(folder, "answer.bin");
  for (const side of sides) {
    const trial = await side.ask<Trial | null>("prepare", { run, answer, path: file });
    entrant.trialSeconds = trial?.seconds;
    entrant.isThreaded = trial?.isThreaded;
  }
  await settle(entrant);
  const bytes = fs.readFileSync(file);
  return new Float64Array(bytes.buffer, bytes.byteOffset, bytes.length / 8);
}

/**
 * The largest difference, relative to the largest element. NaN if either holds one. The shorter may
 * lack the imaginary parts.
 */
function relativeDifference(a: Float64Array, b: Float64Array): number {
  const [short, long] = a.length < b.length ? [a, b] : [b, a];
  if (long.length !== short.length && long.length !== 2 * short.length) return Infinity;
  let difference = 0;
  let largest = Number.MIN_VALUE;
  for (let i = 0; i < long.length; i++) {
    difference = Math.max(difference, Math.abs(long[i] - (i < short.length ? short[i] : 0)));
    largest = Math.max(largest, Math.abs(long[i]));
  }
  return difference / largest;
}

/** Gives every side the case. Our entrant comes first, and is alone if it has no opponent. */
async function enter(
  { ours, kind, theirs, copies, folder }: Comparison,
  row: { name: string; size: number },
  outline: Outline,
): Promise<Entrant[]> {
  const withCopy = (side: Side): Side[] => [side, copies.get(side) ?? []].flat();
  const ways = {
    python: () => Object.entries(outline.python ?? {}).map(([label, way]) => ({ label, ...way })),
    javascript: () => outline.rivals.map((label) => ({ label, run: label })),
    householder: ({ label }: Side) => [{ label }],
  }[kind];
  const opponents = theirs.flatMap((side) =>
    ways(side).map((way) => ({ ...way, sides: withCopy(side) })),
  );
  if (opponents.length > 0) {
    await copies.get(ours)?.ask("load", row);
    const request = kind === "python" ? { inputs: await ours.ask("writeInputs", { folder }) } : row;
    await Promise.all(theirs.flatMap(withCopy).map((side) => side.ask("load", request)));
  }
  return [{ label: ours.label, sides: withCopy(ours) }, ...opponents];
}

/** Undefined where there is no such opponent. Throws if any side's answer differs from ours. */
export async function measure(
  row: Row,
  size: number,
  comparison: Comparison,
): Promise<Measurement | undefined> {
  const { name, isProgram } = row;
  const { kind, rounds, folder } = comparison;
  const outline = await comparison.ours.ask<Outline>("load", { name, size });
  const isMainComparison = kind === (outline.python ? "python" : "javascript");
  if (kind === "javascript" && !isMainComparison && size > (row.largestForRivals ?? 256)) return;
  const entrants = await enter(comparison, { name, size }, outline);
  if (entrants.length === 1) return;

  const expected = await answerOf(entrants[0], folder);
  for (const entrant of entrants.slice(1)) {
    const difference = relativeDifference(expected, await answerOf(entrant, folder));
    if (difference <= (outline.tolerance ?? 1e-9)) continue;
    throw new Error(`${name} ${size}: our answer differs from ${entrant.label}'s by ${difference}`);
  }

  const fastestTrial = Math.min(...entrants.map(({ trialSeconds }) => trialSeconds ?? Infinity));
  const timed = entrants.filter(({ trialSeconds = 0 }) => trialSeconds <= HOPELESS * fastestTrial);
  const batches = comparison.isBrief ? BRIEF_BATCH_SECONDS : BATCH_SECONDS;
  const batchSeconds = isProgram ? batches.program : size <= 64 ? batches.small : batches.large;
  const [ours, ...theirs] = await timeRounds(timed, rounds, batchSeconds);
  const ratios = theirs.map((times, index) => ({
    label: timed[index + 1].label,
    ratio: isProgram
      ? mean(times) / mean(ours)
      : median(times.map((seconds, round) => seconds / ours[round])),
  }));
  if (kind !== "householder") ratios.sort((a, b) => a.ratio - b.ratio);
  return {
    name,
    size,
    kind,
    seconds: isProgram ? mean(ours) : median(ours),
    reference: ratios[0],
    others: ratios.slice(1),
    target: isMainComparison && size === row.size ? row.target : undefined,
    flops: outline.flops,
    isSinglePrecision: outline.isSinglePrecision,
  };
}
