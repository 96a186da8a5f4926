/** Sizes drawn from a seed, so that no threshold of the library can be made to suit them. */
import { createHash } from "node:crypto";
import { type Row, SQUARE_SIZES } from "./row.js";

/** How far a sweep takes a row that has the usual sizes of a square matrix. */
const LARGEST_ORDER = 4000;
/** One size is drawn within each such factor, which makes five from 2 to 4000. */
const SPAN = 4.6;

function fractionFrom(...keys: (string | number)[]): number {
  return createHash("sha1").update(keys.join(" ")).digest().readUInt32BE() / 2 ** 32;
}

const isRound = (n: number): boolean => n > 7 && (n % 4 === 0 || n % 5 === 0);

/** A size between the bounds, uniform in its logarithm, and beyond 7 no multiple of 4 or 5. */
function draw(least: number, most: number, fraction: number): number {
  let size = Math.round(least * (most / least) ** fraction);
  const step = size < (least + most) / 2 ? 1 : -1;
  while (isRound(size)) size += step;
  return size;
}

/** Ascending sizes that cover the row's range. A row with one size keeps it. */
export function sweepOf({ name, sizes, size }: Row, seed: number): number[] {
  const [least, listed] = [Math.min(size, ...sizes), Math.max(size, ...sizes)];
  if (least === listed) return [size];
  const most = listed === SQUARE_SIZES.at(-1) ? LARGEST_ORDER : listed;
  const count = Math.ceil(Math.log(most / least) / Math.log(SPAN));
  const bound = (i: number): number => least * (most / least) ** (i / count);
  const drawn = Array.from({ length: count }, (_, i) =>
    draw(bound(i), bound(i + 1), fractionFrom(seed, name, i)),
  );
  return [...new Set(drawn)];
}

/** Within 2% of the size, unless it is small. */
export function sizeNear(size: number, seed: number): number {
  return size < 100 ? size : draw(0.98 * size, 1.02 * size, fractionFrom(seed, size));
}
