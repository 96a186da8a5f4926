/** Finds places in a text whose lines end in LF, CR LF or CR. */
import type { Position } from "../reading.js";
import { textOf } from "./encoding.js";

const [LINE_FEED, CARRIAGE_RETURN] = [10, 13];

/** The offset of the line that holds the byte at `offset`. */
export function lineStart(bytes: Buffer, offset: number): number {
  let at = offset;
  while (at > 0 && bytes[at - 1] !== LINE_FEED && bytes[at - 1] !== CARRIAGE_RETURN) at--;
  return at;
}

/** The column that follows `bytes`, which begin at `start`. */
export function columnAfter(bytes: Buffer, start: Position): number {
  const first = lineStart(bytes, bytes.length);
  return (first === 0 ? start.column : 1) + textOf(bytes.subarray(first)).length;
}

/** The place that follows `bytes`, which begin at `start`. */
export function positionAfter(bytes: Buffer, start: Position): Position {
  let { line } = start;
  for (let at = 0; at < bytes.length; at++) {
    const isLoneFeed = bytes[at] === LINE_FEED && bytes[at - 1] !== CARRIAGE_RETURN;
    if (isLoneFeed || bytes[at] === CARRIAGE_RETURN) line++;
  }
  return { line, column: columnAfter(bytes, start) };
}
