/** Which rows each section of the page measures, at which sizes, and between whom. */
import * as catalog from "../harness/catalog.js";
import type { Measurement } from "../harness/measure.js";
import type { Row } from "../harness/row.js";
import type { NodeSetup } from "../harness/sides.js";
import { sizeNear, sweepOf } from "../harness/sizes.js";
import type { Results, Section } from "./results.js";

/** A section that compares times. */
export interface Plan {
  rows: Row[];
  sizes(row: Row, results: Results): number[];
  setup?: NodeSetup;
  isBrief?: boolean;
  /** Beside a spinning process, against ourselves on one thread. */
  isBusy?: boolean;
}

/** What the main table shows besides each main row at its own size. */
const FURTHER_SIZES: Record<string, number[]> = {
  matmul: [45],
  solve: [4000],
  cholesky: [3000],
  symeigvals: [3000],
  eig: [1000],
  transpose: [70],
  expm: [5],
};

/** Rows that the main table shows as well. */
const FEATURED =
  `batch-matmul batch-solve batch-inverse batch-symeig batch-svd tridiagonal band-solve
  cholesky-update nnls streaming-qr symeig-largest svd-largest qz solveRiccati`.split(/\s+/);

/** A sweep's last size is left out where one run of either side should take longer than this. */
const LONGEST_SWEPT_SECONDS = 0.15;

const rowsOf = (...names: string[]): Row[] =>
  catalog.namesFor(names).flatMap((name) => catalog.rows.filter((row) => row.name === name));

const ownSize = ({ size }: Row): number[] => [size];

/** The slower side's time. */
const secondsOf = ({ seconds, reference }: Measurement): number =>
  seconds * Math.max(1, reference.ratio);

/** The row's last size, unless the growth of its times says that it would take too long. */
function lastSize(row: Row, { conditions, entries }: Results): number[] {
  const sizes = sweepOf(row, conditions.seed);
  const swept = entries.find(({ section, name }) => section === "sweep" && name === row.name);
  const [last, before] = swept?.measurements.toReversed() ?? [];
  if (sizes.length === 1 || last === undefined) return [];
  const growth = before
    ? Math.log(secondsOf(last) / secondsOf(before)) / Math.log(last.size / before.size)
    : 2;
  const size = sizes.at(-1)!;
  // Fixed costs hide some of the growth at the smaller sizes.
  const expected = secondsOf(last) * (size / last.size) ** Math.min(3, growth + 0.3);
  return expected > LONGEST_SWEPT_SECONDS ? [] : [size];
}

const swept = catalog.rows.filter(({ name }) => !catalog.GROUPS.programs.includes(name));

/** By section. */
export const PLANS: Record<Exclude<Section, "probes">, Plan> = {
  programs: { rows: rowsOf("programs"), sizes: ownSize },
  heap: { rows: rowsOf("programs"), sizes: ownSize, setup: { heap: true } },
  main: {
    rows: rowsOf("main", ...FEATURED),
    sizes: ({ name, size }, { conditions }) =>
      [size, ...(FURTHER_SIZES[name] ?? [])]
        .sort((a, b) => a - b)
        .map((wanted) => sizeNear(wanted, conditions.seed)),
  },
  avx2: {
    rows: rowsOf("main"),
    sizes: ({ size }, { conditions }) => [sizeNear(size, conditions.seed)],
    setup: { avx2: true },
  },
  sweep: {
    rows: swept,
    sizes(row, { conditions }) {
      const sizes = sweepOf(row, conditions.seed);
      return sizes.length > 1 ? sizes.slice(0, -1) : sizes;
    },
    isBrief: true,
  },
  "sweep-large": { rows: swept, sizes: lastSize, isBrief: true },
  busy: { rows: rowsOf("programs"), sizes: ownSize, isBrief: true, isBusy: true },
};
