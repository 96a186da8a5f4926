import { setTimeout as sleep } from "node:timers/promises";
import { DMatrix } from "householder";
import { random } from "../harness/inputs.js";
import { contender, type Probe, type Row } from "../harness/row.js";

const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(1)} MB`;

/** Four additions, each into a new result. `--against heap` shows what collections cost them. */
const chain: Row = {
  name: "chain",
  sizes: [300, 1200, 2000],
  size: 1200,
  isProgram: true,
  prepare(n) {
    const [x, y] = [random(n, n, 1), random(n, n, 2)];
    return {
      ours: contender(() => x.add(y).add(x).add(y).add(x)),
      inputs: { x, y },
      python: { numpy: { run: "x + y + x + y + x" } },
      tolerance: 0,
    };
  },
};

/** The cost of results. */
export const rows: Row[] = [chain];

/** The bytes in buffers and on the heap that outlive a collection. */
async function heldBytes(): Promise<number> {
  for (let pass = 0; pass < 3; pass++) {
    globalThis.gc!();
    await sleep(20);
  }
  const { arrayBuffers, heapUsed } = process.memoryUsage();
  return arrayBuffers + heapUsed;
}

/** What it costs to keep the small matrices that `program` returns. */
function keeping(name: string, program: () => DMatrix[]): Probe {
  return {
    name,
    async run() {
      random(20, 20, 1).sum("rows");
      const [before, residentBefore] = [await heldBytes(), process.memoryUsage.rss()];
      const kept = program();
      const [held, resident] = [await heldBytes(), process.memoryUsage.rss()];
      const size = kept.reduce((sum, { nrows, ncols }) => sum + 8 * nrows * ncols, 0);
      return [
        `${kept.length} results of ${megabytes(size)} in all hold ${megabytes(held - before)}`,
        `the process has grown by ${megabytes(resident - residentBefore)}`,
        `limit: ${megabytes(10 * size + 64e6)}`,
      ];
    },
  };
}

function rowSums(): DMatrix[] {
  const a = random(20, 20, 1);
  return Array.from({ length: 10_000 }, () => {
    for (let dropped = 0; dropped < 20; dropped++) a.add(a);
    return a.sum("rows");
  });
}

function kalmanStates(): DMatrix[] {
  const [f, h, z] = [random(20, 20, 1).mul(0.2), random(10, 20, 2), random(10, 1, 3)];
  const [identity, noise] = [DMatrix.identity(20), DMatrix.identity(10)];
  let [x, p] = [DMatrix.zeros(20, 1), identity];
  return Array.from({ length: 20_000 }, () => {
    x = f.matmul(x);
    p = f.matmul(p).matmul(f.t()).add(identity);
    const gain = h.matmul(p).matmul(h.t()).add(noise).solve(h.matmul(p)).t();
    p = identity.sub(gain.matmul(h)).matmul(p);
    return (x = x.add(gain.matmul(z.sub(h.matmul(x)))));
  });
}

async function sharedIndex(): Promise<string[]> {
  const [nrows, ncols] = [100_000, 384];
  const options = { dtype: "float32", shared: true } as const;
  const index = DMatrix.ones(nrows, ncols, options);
  const queries = Array.from({ length: 8 }, (_, i) => DMatrix.ones(ncols, 1, options).scale(i));
  index.matmul(queries[0]);
  const lines = [`an index of ${megabytes(4 * nrows * ncols)}`];
  for (const copy of [false, true]) {
    const before = process.memoryUsage.rss();
    const pending = queries.map((query) => index.matmulAsync(query, { copy } as object));
    const added = process.memoryUsage.rss() - before;
    const scores = await Promise.all(pending);
    if (scores.some((score, i) => score.get(nrows - 1, 0) !== i * ncols)) {
      throw new Error("a wrong product");
    }
    lines.push(`eight pending queries with { copy: ${copy} } add ${megabytes(added)}`);
  }
  return lines;
}

/** The memory that results and pending calls hold. */
export const probes: Probe[] = [
  keeping("kept-row-sums", rowSums),
  keeping("kept-kalman-states", kalmanStates),
  { name: "shared-index", run: sharedIndex },
];
