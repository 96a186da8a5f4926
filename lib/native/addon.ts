/** Loads the addon, on first use. */
import { BackendError } from "../core/errors.js";
import { type AlgorithmChoice, settings } from "../core/settings.js";
import { exists, explainAbsence, explainRefusal } from "./load-failures.js";
import { addonCandidates } from "./locate.js";
import { cpuQuota, userChoseThreads, warnOfSlowKernel } from "./machine.js";

/** What a routine returns: nothing, its one scalar output, or all of them. */
export type Outcome = undefined | number | number[];

/** Numbered weak references: see cpp/binding/weak_slots.h. */
export interface WeakSlots {
  watch(slot: number, target: object): void;
  isAlive(slot: number): boolean;
}

/** The exports of cpp/addon.cc. */
export interface Addon {
  /** The function gives null for outputs that it has left in the registers: see routine.ts. */
  bind(
    name: string,
    registers?: Float64Array,
    readsRegisters?: boolean,
  ): (...args: unknown[]) => Outcome | null;
  submit(
    name: string,
    args: unknown[],
    job: number,
    mayRunHere: boolean,
    done: (failure: unknown, outcome: Outcome) => void,
  ): void;
  cancel(job: number): boolean;
  createWeakSlots(): WeakSlots;
  describeBackend(): {
    library: string;
    version: string;
    kernel: string;
    hasAvx2: boolean;
    /** Those of cpp/host/measures.h that took effect. */
    measures: string[];
  };
}

let loaded: { addon: Addon; path: string } | undefined;

/** The addon needs the setting for calls to BLAS, whether they are raw or LAPACK's own. */
function passAlgorithms(loadedAddon: Addon): void {
  const choice = settings.algorithms ?? process.env.HOUSEHOLDER_ALGORITHMS;
  loadedAddon.bind("useOwnProducts")(choice !== "lapack");
}

/** Changes the `algorithms` setting, without loading the addon. */
export function setAlgorithms(choice: AlgorithmChoice | undefined): void {
  if (choice === settings.algorithms) return;
  settings.algorithms = choice;
  if (loaded) passAlgorithms(loaded.addon);
}

function adaptToMachine(loadedAddon: Addon): void {
  const quota = userChoseThreads() ? undefined : cpuQuota();
  if (quota !== undefined) loadedAddon.bind("limitDefaultThreads")(quota);
  const { kernel, hasAvx2 } = loadedAddon.describeBackend();
  warnOfSlowKernel(kernel, hasAvx2);
}

function failure(explanation: string, cause?: unknown): BackendError {
  return new BackendError(`householder cannot load its native addon: ${explanation}`, { cause });
}

function load(): { addon: Addon; path: string } {
  const candidates = addonCandidates();
  const path = candidates.find(exists);
  if (path === undefined) throw failure(explainAbsence(candidates));
  const module = { exports: {} as Addon };
  try {
    process.dlopen(module, path);
    adaptToMachine(module.exports);
    passAlgorithms(module.exports);
  } catch (error) {
    throw failure(explainRefusal(path, error as Error), error);
  }
  return { addon: module.exports, path };
}

/** The addon. Throws a BackendError if it cannot be loaded. */
export function addon(): Addon {
  return (loaded ??= load()).addon;
}

/** The file that the addon was loaded from. */
export function addonPath(): string {
  return (loaded ??= load()).path;
}
