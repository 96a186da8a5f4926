/** What the sample shows of each column of a table. */
import type { Job } from "../stream/job.js";
import type { Line } from "./line.js";
import type { Sample } from "./sample.js";
import { truthOf } from "./words.js";

/** Indices count the file's columns. */
export interface ColumnKinds {
  /** How many columns have a cell that is not empty. */
  filled: number;
  /** Those with a word, and those with a number that is written as one. */
  withText: Set<number>;
  withNumbers: Set<number>;
  /** Those with a complex number. */
  withComplex: Set<number>;
}

/** Looks at the data. Of a very wide table, the first line speaks for the columns at the right. */
export function* surveyColumns(sample: Sample, delimiter: string, data: Line[]): Job<ColumnKinds> {
  const filled = data.reduce((most, line) => Math.max(most, line.filled), 0);
  const kinds: ColumnKinds = {
    filled,
    withText: new Set(),
    withNumbers: new Set(),
    withComplex: new Set(),
  };
  for (const line of data) {
    const rest = line === data[0] ? yield* sample.laterWords(delimiter, line) : [];
    for (const j of rest) kinds.withText.add(j);
    for (const [j, { kind, text }] of line.cells.entries()) {
      if (kind === "text") kinds.withText.add(j);
      if (kind !== "number" || truthOf(text)) continue;
      kinds.withNumbers.add(j);
      if (/(?:[ij)]|im)$/i.test(text)) kinds.withComplex.add(j);
    }
  }
  return kinds;
}

/** The columns that a caller could ask for: those without words, from `first` on. */
export function numericColumns({ filled, withText }: ColumnKinds, first: number): number[] {
  return Array.from({ length: filled }, (_, j) => j).filter((j) => j >= first && !withText.has(j));
}
