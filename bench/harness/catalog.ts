/** Everything that the benchmark can run. */
import { programs } from "../programs/index.js";
import * as arrays from "../rows/arrays.js";
import * as bands from "../rows/bands.js";
import * as batches from "../rows/batches.js";
import * as binding from "../rows/binding.js";
import * as elementwise from "../rows/elementwise.js";
import * as files from "../rows/files.js";
import * as fitting from "../rows/fitting.js";
import * as functions from "../rows/functions.js";
import * as loading from "../rows/import.js";
import * as large from "../rows/large.js";
import * as memory from "../rows/memory.js";
import * as orthogonal from "../rows/orthogonal.js";
import * as partialSpectra from "../rows/partial-spectra.js";
import * as pencils from "../rows/pencils.js";
import * as products from "../rows/products.js";
import * as reductions from "../rows/reductions.js";
import * as server from "../rows/server.js";
import * as solvers from "../rows/solvers.js";
import * as spectral from "../rows/spectral.js";
import * as structure from "../rows/structure.js";
import type { Probe, Row } from "./row.js";

const topics: { rows?: Row[]; probes?: Probe[] }[] = [
  { rows: programs },
  large,
  partialSpectra,
  pencils,
  ...[bands, fitting],
  batches,
  ...[arrays, binding, elementwise, files, functions, loading, memory, orthogonal, products],
  ...[reductions, server, solvers, spectral, structure],
];

/** Every row. */
export const rows = topics.flatMap((topic) => topic.rows ?? []);

/** Every probe. */
export const probes = topics.flatMap((topic) => topic.probes ?? []);

const namesOf = (items: { name: string }[]): string[] => items.map(({ name }) => name);

/** Names that stand for several. */
export const GROUPS: Record<string, string[]> = {
  main: `matmul matmul-float32 matmul-complex128 solve solve-complex128 cholesky choleskyPivoted ldl
    inverse qr symeig symeigvals svd eig eig-complex128 qr-tall lstsq-tall svd-tall expm fused exped
    sum transpose sined sorted`.split(/\s+/),
  arrays: namesOf(arrays.rows),
  batches: namesOf(batches.rows),
  programs: namesOf(programs),
  memory: namesOf(memory.probes),
  /** The probes that docs/performance.md shows: all but those that take long and concern few. */
  published: namesOf(probes).filter((name) => !["checked-dgemm", "matmul-copies"].includes(name)),
  all: namesOf([...rows, ...probes]),
};

/** Throws for a name on the command line that means nothing. */
export function checkKnown(what: string, given: string[], known: string[]): void {
  const unknown = given.filter((name) => !known.includes(name));
  if (unknown.length > 0) throw new Error(`No ${what} ${unknown}. There are: ${known.join(" ")}`);
}

/** The rows and probes that names on the command line stand for. */
export function namesFor(given: string[]): string[] {
  checkKnown("row", given, [...Object.keys(GROUPS), ...GROUPS.all]);
  return given.flatMap((name) => GROUPS[name] ?? name);
}
