/** The saved results: one JSON line for each entry, from which docs/performance.md is written. */
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import type { Measurement } from "../harness/measure.js";

/** Where they are kept by default. */
export const RESULTS_FILE = fileURLToPath(new URL("../results.jsonl", import.meta.url));

/** The parts of the page, in the order in which they are run. */
export const SECTIONS = [
  "programs",
  "heap",
  "main",
  "avx2",
  "sweep",
  "probes",
  "sweep-large",
  "busy",
] as const;

/** One of them. */
export type Section = (typeof SECTIONS)[number];

/** What one row or probe gave in one section. */
export interface Entry {
  section: Section;
  name: string;
  measurements: Measurement[];
  /** What a probe printed. */
  lines?: string[];
  /** Why it ended early, such as a wrong answer. */
  failure?: string;
}

/** What all entries share. */
export interface Conditions {
  seed: number;
  machine: string;
  peakRate: number;
  /** Each side's libraries and kernels. */
  sides: Partial<Record<Section, string[]>>;
}

/** All that is saved. */
export interface Results {
  conditions: Conditions;
  entries: Entry[];
}

/** Undefined if there is no such file. */
export function readResults(file: string): Results | undefined {
  if (!fs.existsSync(file)) return undefined;
  const [first, ...rest] = fs.readFileSync(file, "utf8").trim().split("\n");
  return {
    conditions: JSON.parse(first) as Conditions,
    entries: rest.map((line) => JSON.parse(line) as Entry),
  };
}

function shortened(_key: string, value: unknown): unknown {
  const isLong = typeof value === "number" && (!Number.isInteger(value) || value > 1e9);
  return isLong ? Number(value.toPrecision(4)) : value;
}

/** Replaces the file at once, so that an interrupted run loses nothing. */
export function writeResults(file: string, { conditions, entries }: Results): void {
  const lines = [conditions, ...entries].map((item) => JSON.stringify(item, shortened) + "\n");
  fs.writeFileSync(`${file}.new`, lines.join(""));
  fs.renameSync(`${file}.new`, file);
}
