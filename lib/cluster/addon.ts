/** Loads the cluster addon and starts MPI, on first use. */
import fs from "node:fs";
import { BackendError } from "../core/errors.js";
import { buildAddon, cachedAddon } from "./launch/build.js";

/** The exports of cpp/cluster/addon.cc. */
export type ClusterAddon = Record<string, (...args: unknown[]) => number>;

/** The job as this process sees it. Ranks fill a `rows`×`cols` grid row by row. */
export interface World {
  readonly addon: ClusterAddon;
  readonly rank: number;
  readonly size: number;
  readonly rows: number;
  readonly cols: number;
}

let started: World | undefined;

function load(): ClusterAddon {
  const file = cachedAddon();
  if (!fs.existsSync(file)) buildAddon(file);
  const module = { exports: {} };
  try {
    process.dlopen(module, file);
  } catch (cause) {
    const problem = `cannot load its addon (${(cause as Error).message})`;
    const remedy = "run `npx householder-cluster --build`";
    throw new BackendError(`householder/cluster ${problem}: ${remedy}`, { cause });
  }
  return module.exports;
}

/** Whether MPI has been started. */
export function isStarted(): boolean {
  return started !== undefined;
}

/** The job. Throws a BackendError if the addon can be neither found nor built. */
export function world(): World {
  if (started) return started;
  const addon = load();
  const place = new Int32Array(3);
  addon.start(place);
  const [rank, rows, cols] = place;
  return (started = { addon, rank, size: rows * cols, rows, cols });
}
