/** Loads what the files in bench/rows/ declare. */
import { readdirSync } from "node:fs";
import type { Probe, Row } from "./row.js";

/** Every row and probe, by file name and then as declared. */
export async function loadCatalog(): Promise<{ rows: Row[]; probes: Probe[] }> {
  const folder = new URL("../rows/", import.meta.url);
  const modules: { rows?: Row[]; probes?: Probe[] }[] = [];
  for (const file of readdirSync(folder).sort()) modules.push(await import(folder.href + file));
  return {
    rows: modules.flatMap((module) => module.rows ?? []),
    probes: modules.flatMap((module) => module.probes ?? []),
  };
}
