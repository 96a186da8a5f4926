/** Times the sides of a comparison in interleaved rounds. */
import { setTimeout as sleep } from "node:timers/promises";
import { compileFunction } from "node:vm";
import { flatten } from "./answers.js";
import type { Answer, Contender } from "./row.js";

/** One participant. */
export interface Side {
  label: string;
  /** Runs once, and gives the answer. Called before `time`. */
  answer(): Promise<Float64Array>;
  /** Seconds for each of `count` runs in a row. */
  time(count: number): Promise<number>;
}

/** The pause outlasts the spinning of OpenBLAS's threads, so that they do not slow the next side. */
const LARGE = { batchSeconds: 0.1, pauseMilliseconds: 120 };
/** Small work runs on one thread and makes little garbage. */
const SMALL = { batchSeconds: 0.025, pauseMilliseconds: 0 };

let loops = 0;

/** The side that runs a JavaScript contender. */
export function javascriptSide(label: string, contender: Contender): Side {
  // A loop of its own for each side: a shared one would pay for a call that V8 cannot inline.
  const source = `let last; while (count-- > 0) last = run(); return last; // ${loops++}`;
  const repeat = compileFunction(source, ["run", "count"]);
  let isAsync = false;
  return {
    label,
    async answer() {
      const pending = contender.run();
      isAsync = pending instanceof Promise;
      const result = await pending;
      return flatten(contender.answer?.(result) ?? (result as Answer));
    },
    async time(count) {
      const start = performance.now();
      if (isAsync) for (let i = 0; i < count; i++) await contender.run();
      else repeat(contender.run, count);
      return (performance.now() - start) / 1000 / count;
    },
  };
}

/** The middle value. */
export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** How many runs fill a batch. Finding out also warms up the compiler and the allocator. */
async function batchSize(side: Side, batchSeconds: number): Promise<number> {
  for (let count = 1; ; count *= 4) {
    const seconds = await side.time(count);
    if (seconds * count > 2 * batchSeconds) return Math.ceil(batchSeconds / seconds);
  }
}

/** Seconds for one run: a list for each side, with an entry for each round. */
export async function timeRounds(
  sides: Side[],
  rounds: number,
  isSmall: boolean,
): Promise<number[][]> {
  const { batchSeconds, pauseMilliseconds } = isSmall ? SMALL : LARGE;
  const counts: number[] = [];
  for (const side of sides) counts.push(await batchSize(side, batchSeconds));
  const times = sides.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < sides.length; turn++) {
      const index = (round + turn) % sides.length;
      await sleep(pauseMilliseconds);
      times[index].push(await sides[index].time(counts[index]));
    }
  }
  return times;
}
