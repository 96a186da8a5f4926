/** Times JavaScript within one process. */
import { compileFunction } from "node:vm";

/** Gives the time in seconds. */
export type Clock = () => number;

/** Elapsed time, and the processor time of all threads. */
export const CLOCKS = {
  wall: () => performance.now() / 1000,
  cpu: () => Object.values(process.cpuUsage()).reduce((sum, part) => sum + part) / 1e6,
} satisfies Record<string, Clock>;

let loops = 0;

/** A function that gives the seconds for each of `count` calls of `run` in a row. */
export function timerOf(
  run: () => unknown,
  isAsync = false,
  clock: Clock = CLOCKS.wall,
): (count: number) => Promise<number> {
  // A loop of its own for each: a shared one would pay for a call that V8 cannot inline.
  const source = `let last; while (count-- > 0) last = run(); return last; // ${loops++}`;
  const repeat = compileFunction(source, ["run", "count"]);
  return async (count) => {
    const start = clock();
    if (isAsync) for (let i = 0; i < count; i++) await run();
    else repeat(run, count);
    return (clock() - start) / count;
  };
}

/** The middle value. */
export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The arithmetic mean. */
export function mean(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}
