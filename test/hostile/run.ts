// Finds the properties, and runs one case of one.
import fs from "node:fs";
import type { Float } from "householder";
import { Draw } from "./draw.js";

/**
 * A claim about every finite input. Each file in `subjects/` exports a list of them as its default,
 * and imports nothing that needs vitest, since main.ts runs without it.
 */
export interface Property {
  /** Unique, and without spaces. */
  name: string;
  /** All four floating dtypes by default. */
  dtypes?: readonly Float[];
  /** Draws an input and throws if the claim fails. Returns false if the input was rightly refused. */
  check(draw: Draw): boolean | void;
}

export async function loadProperties(): Promise<Property[]> {
  const folder = new URL("subjects/", import.meta.url);
  const properties: Property[] = [];
  for (const file of fs.readdirSync(folder).sort()) {
    properties.push(...(await import(new URL(file, folder).href)).default);
  }
  return properties;
}

const MOST_PRINTED_ELEMENTS = 64;

function printed(value): string {
  if (value?.nrows === undefined) return JSON.stringify(value);
  const { nrows, ncols } = value;
  if (nrows * ncols > MOST_PRINTED_ELEMENTS) return `${nrows}×${ncols}`;
  const element = (x) => (typeof x === "object" ? `complex(${x.re}, ${x.im})` : String(x));
  const row = (i) => Array.from({ length: ncols }, (_, j) => element(value.get(i, j))).join(", ");
  return `[${Array.from({ length: nrows }, (_, i) => `[${row(i)}]`).join(", ")}]`;
}

/** Whether the case got as far as a result. If it fails, the error says how to run it again. */
export function runCase(property: Property, seed: number, maxSize: number): boolean {
  const draw = new Draw(seed, maxSize, property.dtypes);
  try {
    return property.check(draw) !== false;
  } catch (cause) {
    const lines = [
      `${property.name}, ${draw.dtype}: ${String(cause)}`,
      ...draw.notes.map(([name, value]) => `${name} = ${printed(value)}`),
      `npm run hostile -- '^${property.name}$' --case ${seed} --max-size ${maxSize}`,
    ];
    throw new Error(lines.join("\n  "), { cause });
  }
}
