/** Finds and loads the addon, on first use. */
import fs from "node:fs";
import path from "node:path";
import { BackendError } from "../core/errors.js";
import { cpuQuota, userChoseThreads, warnOfSlowKernel } from "./machine.js";

/** What a routine returns: nothing, its one scalar output, or all of them. */
export type Outcome = undefined | number | number[];

/** The exports of cpp/addon.cc. */
export interface Addon {
  bind(name: string): (...args: unknown[]) => Outcome;
  submit(
    name: string,
    args: unknown[],
    job: number,
    mayRunHere: boolean,
    done: (failure: unknown, outcome: Outcome) => void,
  ): void;
  cancel(job: number): boolean;
  describeBackend(): { library: string; version: string; kernel: string; hasAvx2: boolean };
}

let loaded: { addon: Addon; path: string } | undefined;

function candidatePaths(): string[] {
  const chosen = process.env.HOUSEHOLDER_ADDON;
  if (chosen) return [path.resolve(chosen)];
  // This file runs from dist/ when built, and from lib/native/ under the tests.
  const root = path.resolve(__dirname, path.basename(__dirname) === "native" ? "../.." : "..");
  return [path.join(root, "build/Release/householder.node")];
}

function adaptToMachine(loadedAddon: Addon): void {
  const quota = userChoseThreads() ? undefined : cpuQuota();
  if (quota !== undefined) loadedAddon.bind("limitDefaultThreads")(quota);
  const { kernel, hasAvx2 } = loadedAddon.describeBackend();
  warnOfSlowKernel(kernel, hasAvx2);
}

function load(): { addon: Addon; path: string } {
  const problems: string[] = [];
  for (const candidate of candidatePaths()) {
    try {
      if (!fs.existsSync(candidate)) throw new Error("no such file");
      const module = { exports: {} };
      process.dlopen(module, candidate);
      adaptToMachine(module.exports as Addon);
      return { addon: module.exports as Addon, path: candidate };
    } catch (error) {
      problems.push(`  ${candidate}: ${(error as Error).message}`);
    }
  }
  const lines = [
    "householder cannot load its native addon:",
    ...problems,
    "Build it with `npm run build` in the package's folder, or set HOUSEHOLDER_ADDON to the path",
    "of a householder.node built for this system.",
  ];
  throw new BackendError(lines.join("\n"));
}

/** The addon. Throws a BackendError if it cannot be loaded. */
export function addon(): Addon {
  return (loaded ??= load()).addon;
}

/** The file that the addon was loaded from. */
export function addonPath(): string {
  return (loaded ??= load()).path;
}
