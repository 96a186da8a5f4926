import { spawn } from "node:child_process";
import { once } from "node:events";
import http from "node:http";
import { text } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { DMatrix } from "householder";
import { random } from "../harness/inputs.js";
import { durationText } from "../harness/report.js";
import { contender, type Probe, type Row } from "../harness/row.js";
import { median } from "../harness/timing.js";

/** An Async method against its synchronous twin, which it may trail by 10%. */
function twins<Result>(
  name: string,
  calls: (a: DMatrix, b: DMatrix) => [() => Result, () => Promise<Result>],
  answer: (result: Result) => DMatrix,
): Row {
  return {
    name: `async-${name}`,
    sizes: [1000],
    size: 1000,
    target: 0.91,
    prepare(n) {
      const [sync, async] = calls(random(n, n, 1), random(n, 1, 2));
      return { ours: contender(async, answer), rivals: { sync: () => contender(sync, answer) } };
    },
  };
}

/** What leaving the JavaScript thread costs. */
export const rows: Row[] = [
  twins(
    "svd",
    (a) => [() => a.svd(), () => a.svdAsync()],
    ({ s }) => s,
  ),
  twins(
    "solve",
    (a, b) => [() => a.solve(b), () => a.solveAsync(b)],
    (x) => x,
  ),
  twins(
    "qr",
    (a) => [() => a.qr(), () => a.qrAsync()],
    ({ r }) => r,
  ),
  twins(
    "matmul",
    (a) => {
      const b = a.clone();
      return [() => a.matmul(b), () => a.matmulAsync(b)];
    },
    (c) => c,
  ),
];

/** The call's duration, and the longest that the event loop went without a turn during it. */
async function stallDuring(call: () => Promise<unknown>): Promise<[number, number]> {
  const start = performance.now();
  let [last, longest] = [start, 0];
  const tick = (): void => {
    const now = performance.now();
    [last, longest] = [now, Math.max(longest, now - last)];
  };
  const timer = setInterval(tick, 1);
  await call();
  tick();
  clearInterval(timer);
  return [(last - start) / 1000, longest / 1000];
}

async function measureStall(): Promise<string[]> {
  const a = random(2000, 2000, 1);
  const runs: [number, number][] = [];
  for (let round = 0; round < 5; round++) runs.push(await stallDuring(() => a.svdAsync()));
  const shares = runs.map(([call, stall]) => (100 * stall) / call);
  const [call, stall] = [0, 1].map((index) => durationText(median(runs.map((run) => run[index]))));
  return [
    `svdAsync 2000 takes ${call}; its longest stall is ${stall} (medians of ${runs.length})`,
    `stall over call: ${shares.map((share) => `${share.toFixed(2)}%`).join(", ")} (target: under 2%)`,
  ];
}

/** Sends one system again and again from several clients, and describes the latencies. */
async function load(url: string, n: number, clients: number, seconds: number): Promise<string> {
  const [a, b] = [random(n, n, 1), random(n, 1, 2)];
  const body = JSON.stringify({ a, b });
  const agent = new http.Agent({ keepAlive: true });
  const latencies: number[] = [];
  const end = performance.now() + 1000 * seconds;
  const client = async (): Promise<void> => {
    while (performance.now() < end) {
      const start = performance.now();
      const [response] = await once(
        http.request(url, { method: "POST", agent }).end(body),
        "response",
      );
      const x = DMatrix.fromJSON(await text(response), { dtype: "float64" });
      latencies.push((performance.now() - start) / 1000);
      if (!a.matmul(x).approxEquals(b, { atol: 1e-9 })) throw new Error("a wrong solution");
    }
  };
  await Promise.all(Array.from({ length: clients }, client));
  agent.destroy();
  const slow = latencies.toSorted((x, y) => x - y)[Math.floor(0.99 * latencies.length)];
  const rate = Math.round(latencies.length / seconds);
  const times = `median ${durationText(median(latencies))}, 99th percentile ${durationText(slow)}`;
  return `order ${n}, ${clients} clients: ${rate} requests/s, ${times}`;
}

async function measureService(): Promise<string[]> {
  const script = fileURLToPath(new URL("../../examples/server.js", import.meta.url));
  const server = spawn(process.execPath, [script, "0"], { stdio: ["ignore", "pipe", "inherit"] });
  try {
    const url = String((await once(server.stdout, "data"))[0]).trim();
    await load(url, 16, 8, 1);
    return [await load(url, 16, 1, 2), await load(url, 16, 16, 2), await load(url, 100, 16, 2)];
  } finally {
    server.kill();
  }
}

/** How a server fares. */
export const probes: Probe[] = [
  { name: "event-loop-stall", run: measureStall },
  { name: "service-latency", run: measureService },
];
