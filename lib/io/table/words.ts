/** Cells that are values although they are spelled as no number is. */
import { parseReal, withExponentMark } from "../text/numbers.js";
import type { Cell, Line } from "./line.js";

const TRUTH = /^(?:TRUE|True|true|(FALSE|False|false))$/;

/** The marks of a missing value beyond the usual ones: "?", and the caller's. */
export class Markers {
  private readonly texts: Set<string>;
  /** A marker that is a number stands for its value, so that -999 is also -999.0. */
  readonly numbers: Set<number>;

  constructor(markers: readonly string[] = []) {
    this.texts = new Set(["?", ...markers.map((marker) => marker.trim())]);
    this.numbers = new Set([...this.texts].flatMap((text) => parseReal(text) ?? []));
  }

  has(text: string): boolean {
    return this.texts.has(text);
  }
}

/** "1" for TRUE and "0" for FALSE. */
export function truthOf(text: string): string | undefined {
  const match = TRUTH.exec(text);
  return match ? (match[1] ? "0" : "1") : undefined;
}

/** Whether a column is TRUE and FALSE. Above numbers they are names, and among words, words. */
function holdsTruths(lines: Line[], j: number): boolean {
  let balance = 0;
  for (const { cells, isComment } of lines) {
    const cell = cells.at(j);
    if (isComment || cell === undefined) continue;
    if (truthOf(cell.text)) balance++;
    else if (cell.kind === "number") balance--;
    else if (cell.kind === "text" && cells.some(({ kind }) => kind === "number")) return false;
  }
  return balance > 0;
}

/** Gives such cells of a sample their kind. A first line of quoted words stays a line of names. */
export function recogniseWords(all: Line[], markers: Markers): void {
  const first = all.find((line) => !line.isComment);
  const isName = ({ isQuoted, kind }: Cell): boolean => isQuoted && kind !== "number";
  const lines = first?.cells.every(isName) ? all.filter((line) => line !== first) : all;
  const truths: [Cell, number][] = [];
  for (const line of lines) {
    for (const [j, cell] of line.cells.entries()) {
      if (cell.kind !== "text" || cell.isBroken) continue;
      if (markers.has(cell.text)) cell.kind = "missing";
      else if (withExponentMark(cell.text) !== cell.text) cell.kind = "number";
      else if (truthOf(cell.text)) truths.push([cell, j]);
    }
    line.isComment &&= line.cells[0].kind === "text";
  }
  const columns = new Set(
    [...new Set(truths.map(([, j]) => j))].filter((j) => holdsTruths(lines, j)),
  );
  for (const [cell, j] of truths) if (columns.has(j)) cell.kind = "number";
}
