/** Everything that the benchmark can run. */
import { programs } from "../programs/index.js";
import * as arrays from "../rows/arrays.js";
import * as binding from "../rows/binding.js";
import * as elementwise from "../rows/elementwise.js";
import * as files from "../rows/files.js";
import * as functions from "../rows/functions.js";
import * as loading from "../rows/import.js";
import * as memory from "../rows/memory.js";
import * as orthogonal from "../rows/orthogonal.js";
import * as products from "../rows/products.js";
import * as reductions from "../rows/reductions.js";
import * as server from "../rows/server.js";
import * as solvers from "../rows/solvers.js";
import * as spectral from "../rows/spectral.js";
import * as structure from "../rows/structure.js";
import type { Probe, Row } from "./row.js";

const topics: { rows?: Row[]; probes?: Probe[] }[] = [
  { rows: programs },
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
  main: `matmul matmul-float32 matmul-complex128 solve solve-unchecked cholesky inverse qr symeig svd
    eig qr-tall lstsq-tall svd-tall expm fused exped sum transpose sined sorted`.split(/\s+/),
  arrays: namesOf(arrays.rows),
  programs: namesOf(programs),
  memory: namesOf(memory.probes),
  all: namesOf([...rows, ...probes]),
};
