/** Recognises the headers that pandas writes for a MultiIndex: a line for each level. */
import { type Body, isLabels } from "./body.js";
import { countsFrom, isUnits } from "./header.js";
import type { TableOptions } from "./options.js";
import type { Line } from "./line.js";
import type { Sample } from "./sample.js";

/** The lines that name the columns, and the data under them. */
export interface Levels {
  levels: Line[];
  data: Line[];
}

const MOST_LEVELS = 4;
const ADVICE =
  "pass { rowNames: true } if they are the levels of a pandas MultiIndex and the first column " +
  "is its index, or { rowNames: false } if that column is data";

const hasCorner = (line: Line): boolean => line.cells[0].kind === "empty";

/** The levels at the top of a table whose first column is then its index; undefined without any. */
export function findLevels(sample: Sample, body: Body, options: TableOptions): Levels | undefined {
  if (options.header === false || options.rowNames === false) return undefined;
  const lines = [...body.above, ...body.data];
  const isFull = (line: Line): boolean => line.filled === body.filled && line.filled > 1;
  // The line that names the index has no other cell.
  const namesIndex = (line: Line): boolean =>
    line.filled === 1 && line.width === body.filled && line.cells[0].kind === "text";

  // Levels without names leave the corner empty, even where they are numbers.
  const corners = body.above.length > 0 ? lines.findIndex((line) => !hasCorner(line)) : 0;
  const above = body.above.filter((line) => !namesIndex(line)).length;
  // Once the first column is names, a level of numbers passes for data.
  const isWords = (line: Line): boolean => isFull(line) && isLabels(line);
  const words = options.rowNames ? lines.slice(0, MOST_LEVELS).findLastIndex(isWords) + 1 : 0;
  const count = Math.max(corners, above, words);
  const levels = lines.slice(0, count);
  const hasIndexName = count < lines.length && namesIndex(lines[count]);
  const data = lines.slice(count + Number(hasIndexName));
  if (count < 2 || data.length === 0 || !levels.every(isFull) || levels.some(isUnits))
    return undefined;
  if (levels.slice(1).some((line) => line.emptyAbove !== undefined)) return undefined;

  const isCounted =
    data.length > 1 &&
    countsFrom(
      0,
      data.map(({ cells }) => cells[0]),
    );
  // pandas writes the line for the index's name even if it has none.
  const { emptyAbove } = data[0];
  const hasEmptyCells =
    emptyAbove !== undefined &&
    !/^[\r\n]/.test(sample.bytes.toString("latin1", emptyAbove, emptyAbove + 1));
  const found = {
    levels,
    data: [{ ...data[0], emptyAbove: hasIndexName ? emptyAbove : undefined }, ...data.slice(1)],
  };
  if (corners === count || (hasIndexName && isCounted)) return found;
  if (!(isCounted && body.filled > 2) && !hasIndexName) return undefined;
  if (options.rowNames) return found;
  if (!isCounted || (options.header && !hasEmptyCells)) return undefined;
  if (hasEmptyCells && !options.header) {
    throw sample.malformed(
      levels[0],
      "one line of names",
      `${count}, which is ambiguous; ${ADVICE}`,
    );
  }
  sample.doubt("levels", levels[0], `is one of ${count} lines above the data; ${ADVICE}`);
  return undefined;
}
