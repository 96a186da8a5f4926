/** Works out what parts the cells of a table. */
import { describe } from "../../core/wording.js";
import type { Job } from "../stream/job.js";
import { isJoinedNumbers, mayBeName, mayBeSpacedName, type Mark } from "./cell.js";
import type { TableFormat } from "./options.js";
import { has, type Line } from "./line.js";
import type { Sample } from "./sample.js";

/** In the order that settles a tie. A comma or a space is the likeliest to be inside a cell. */
const CANDIDATES = [";", "\t", "|", ","];

/** A way to cut the sample. */
export interface Split {
  delimiter: string;
  lines: Line[];
}

/** How much of the text is numbers in lines that are cut, less that in lines that stay whole. */
function score({ delimiter, lines }: Split, wholeLineCost: number): number {
  let total = 0;
  for (const { cells, width, isComment } of lines) {
    const mayBeRow =
      !isComment || mayBeName(cells[0].text) || mayBeSpacedName(cells[0].text, delimiter);
    if (!mayBeRow || cells.some((cell) => cell.isBroken)) continue;
    const numbers = cells.filter(({ kind }) => kind === "number" || kind === "missing");
    const length = numbers.reduce((sum, { text }) => sum + text.length + 1, 0);
    // The cells that the sample keeps stand for those that it only counts.
    const weight = width > 1 ? width / cells.length : -wholeLineCost;
    total += length * weight * (isComment ? 2 ** -20 : 1);
  }
  return total;
}

/** The delimiter under which most of the sample is numbers. */
export function* chooseDelimiter(sample: Sample, decimal: Mark | undefined): Job<Split> {
  function* splitBy(delimiter: string): Job<Split> {
    return { delimiter, lines: yield* sample.lines(delimiter) };
  }
  const mayBeComma = decimal !== "," || /",|,"/.test(sample.bytes.toString("latin1"));
  let best: Split | undefined;
  let bestScore = 0;
  for (const delimiter of CANDIDATES) {
    if (!sample.bytes.includes(delimiter) || (delimiter === "," && !mayBeComma)) continue;
    const split = yield* splitBy(delimiter);
    const points = score(split, 0);
    if (points > bestScore) [best, bestScore] = [split, points];
  }

  // Names hold spaces too, so spaces part cells only where nothing else explains the text.
  const lines = best?.lines.filter((line) => !line.isComment) ?? [];
  const isJoined = lines.some(({ cells }) =>
    cells.some(({ text, isQuoted, kind }) => kind === "text" && !isQuoted && isJoinedNumbers(text)),
  );
  const isMostlyWhole = lines.filter((line) => line.width === 1).length > lines.length / 2;
  if ((!best || isJoined || isMostlyWhole) && sample.bytes.includes(" ")) {
    const split = yield* splitBy(" ");
    if (score(split, 1) > bestScore) return split;
  }
  return best ?? (yield* splitBy(mayBeComma ? "," : ";"));
}

/** Throws where two columns of integers could as well be one column of numbers with a comma. */
export function checkCommaParts(
  sample: Sample,
  format: TableFormat,
  data: Line[],
  above?: Line,
): void {
  const texts = data.map((line) => sample.preview(line).trim());
  const pairs = texts.map((text) => /^(.*\s)?([+-]?[\d.]+),(\d+)(?:e[+-]?\d+)?$/i.exec(text));
  const isPair = (pair: RegExpExecArray | null): pair is RegExpExecArray =>
    pair !== null && /^[+-]?(?:\d+|[1-9]\d{0,2}(?:\.\d{3})+)$/.test(pair[2]);
  if (data.some((line) => line.width !== 2) || !pairs.every(isPair)) return;
  if (pairs.every((pair) => pair[2].includes("."))) return;

  const isThousands =
    pairs.every((pair) => /^[+-]?[1-9]\d{0,2},\d{3}$/.test(pair[0])) &&
    pairs.some((pair) => Math.abs(Number(pair[2])) < 100);
  const isFraction = pairs.some((pair) => pair[2] === "-0" || /^0\d/.test(pair[3]));
  const hasOneName = above?.width === 1 && has(above, "text");
  if (format === "csv" && !isThousands && !isFraction && !hasOneName) return;
  const got =
    `${describe(texts[0])}, which is ambiguous; pass { delimiter: "," } if it is two numbers, ` +
    `or { decimal: "," } if it is one` +
    (isThousands ? `, or { delimiter: ";", decimal: "." } if the comma groups thousands` : "");
  throw sample.malformed(data[0], "a comma with one meaning", got);
}
