/** The process of a JavaScript side: see sides.ts. */
import fs from "node:fs";
import path from "node:path";
import { createInterface } from "node:readline";
import * as householder from "householder";
import { wrapIterations } from "../programs/iterate.js";
import { flatten } from "./answers.js";
import { probes, rows } from "./catalog.js";
import { random } from "./inputs.js";
import type { Answer, Case } from "./row.js";
import type { NodeSetup } from "./sides.js";
import { CLOCKS, timerOf } from "./timing.js";

/** What the harness needs to know of a case. */
export interface Outline extends Pick<Case, "python" | "tolerance" | "flops"> {
  rivals: string[];
  isSinglePrecision: boolean;
}

const setup = JSON.parse(process.argv[2]) as NodeSetup;
if (setup.threads !== undefined) householder.setNumThreads(setup.threads);
const heap = Array.from({ length: setup.heap ? 2e6 : 0 }, (_, id) => ({ id, tags: null }));

// Looked up by name, since the build that is compared may lack it.
const scope = Reflect.get(householder, "scope") as <Result>(body: () => Result) => Result;
if (setup.scope) wrapIterations(scope);

let work: Case;
const timers = new Map<string | undefined, ReturnType<typeof timerOf>>();

function statusBytes(field: string): number {
  const status = fs.readFileSync("/proc/self/status", "utf8");
  return 1024 * Number(status.match(new RegExp(`${field}:\\s*(\\d+)`))?.[1]);
}

const calls = {
  describe(): string[] {
    const info = householder.backendInfo();
    const facts = [
      `${info.library} ${info.version}, kernel ${info.kernel}, ${info.threads} threads`,
      `own kernels ${process.env.HOUSEHOLDER_SIMD ? `capped at ${process.env.HOUSEHOLDER_SIMD}` : "uncapped"}`,
      `algorithms "${info.algorithms ?? "auto"}"`,
      ...(setup.heap ? [`${heap.length} live objects`] : []),
      ...(setup.scope ? ["scope round each iteration"] : []),
    ];
    return [facts.join(", ")];
  },

  load({ name, size }: { name: string; size: number }): Outline {
    timers.clear();
    work = rows.find((row) => row.name === name)!.prepare(size);
    const { python, tolerance, flops, rivals = {}, inputs = {} } = work;
    const isSinglePrecision = Object.values(inputs).some(
      (input) => typeof input !== "string" && ["float32", "complex64"].includes(input.dtype),
    );
    return { python, tolerance, flops, rivals: Object.keys(rivals), isSinglePrecision };
  },

  /** Writes the inputs for side.py's `load`. */
  writeInputs({ folder }: { folder: string }): object {
    const specs = Object.entries(work.inputs ?? {}).map(([name, input]) => {
      if (typeof input === "string") return [name, input];
      const file = path.join(folder, name);
      fs.writeFileSync(file, flatten(input));
      return [name, { path: file, shape: input.size(), dtype: input.dtype }];
    });
    return Object.fromEntries(specs);
  },

  /** Runs a rival, or else our contender, and writes its answer. */
  async prepare({ run: rival, path: file }: { run?: string; path: string }): Promise<void> {
    const contender = rival === undefined ? work.ours : await work.rivals![rival]();
    const pending = contender.run();
    const isAsync = pending instanceof Promise;
    const run = setup.scope && !isAsync ? () => scope(contender.run) : contender.run;
    timers.set(rival, timerOf(run, isAsync, CLOCKS[setup.clock ?? "wall"]));
    const result = await pending;
    fs.writeFileSync(file, flatten(contender.answer?.(result) ?? (result as Answer)));
  },

  time: ({ run, count }: { run?: string; count: number }) => timers.get(run)!(count),

  /** How many bytes one run adds to this process at its peak. Linux only. */
  async peakBytes(): Promise<number> {
    // OpenBLAS touches its own buffers once for the life of the process; that is not the row's cost.
    const warmUp = [random(1000, 1000, 1), random(1000, 1000, 2)];
    warmUp.push(warmUp[0].matmul(warmUp[1]));
    fs.writeFileSync("/proc/self/clear_refs", "5");
    const before = statusBytes("VmRSS");
    await work.ours.run();
    const peak = statusBytes("VmHWM") - before;
    warmUp.length = 0;
    return peak;
  },

  probe: ({ name }: { name: string }) => probes.find((probe) => probe.name === name)!.run(),
};

for await (const line of createInterface(process.stdin)) {
  const request = JSON.parse(line) as { call: keyof typeof calls };
  console.log(JSON.stringify((await calls[request.call](request as never)) ?? null));
}
