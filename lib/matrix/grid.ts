/** A matrix as aligned lines of text. */
import type { ElementType, Scalar } from "../core/dtype.js";
import { readElement } from "../core/elements.js";
import type { Handle } from "../core/handle.js";

const MOST_ROWS = 20;
const MOST_COLS = 10;
/** How many rows or columns stay at each end when the middle is left out. */
const EDGE = 4;
const SIGNIFICANT_DIGITS = 6;
/** The index that stands for the part that is left out. */
const GAP = -1;

function formatFloat(value: number, decimals: number | undefined): string {
  if (Object.is(value, -0)) return `-${formatFloat(0, decimals)}`;
  const size = Math.abs(value);
  if (decimals !== undefined) {
    const isFixed = value === 0 || (size >= 10 ** -decimals && size < 1e9);
    return isFixed ? value.toFixed(decimals) : value.toExponential(decimals);
  }
  if (size < 1e9 && Number.isInteger(value)) return String(value);
  const rounded = Number(value.toPrecision(SIGNIFICANT_DIGITS));
  return size >= 1e-4 && size < 1e6 ? String(rounded) : rounded.toExponential();
}

function formatScalar(value: Scalar, type: ElementType, decimals: number | undefined): string {
  if (!type.isFloat) return String(value);
  if (typeof value !== "object") return formatFloat(value as number, decimals);
  const im = formatFloat(value.im, decimals);
  return `${formatFloat(value.re, decimals)}${im.startsWith("-") ? "" : "+"}${im}i`;
}

function shownIndices(length: number, most: number): number[] {
  if (length <= most) return Array.from({ length }, (_, k) => k);
  const edge = Array.from({ length: EDGE }, (_, k) => k);
  return [...edge, GAP, ...edge.map((k) => length - EDGE + k)];
}

/** One line for each row shown. Without `decimals`, floats have up to six significant digits. */
export function gridLines(a: Handle, decimals?: number): string[] {
  if (a.size === 0) return [];
  const rows = shownIndices(a.nrows, MOST_ROWS);
  const columns = shownIndices(a.ncols, MOST_COLS).map((j) => {
    const cells = rows.map((i) => {
      if (i === GAP) return j === GAP ? "⋱" : "⋮";
      return j === GAP ? "…" : formatScalar(readElement(a, i, j), a.type, decimals);
    });
    const width = Math.max(...cells.map((cell) => cell.length));
    return cells.map((cell) => cell.padStart(width));
  });
  return rows.map((_, line) => `  ${columns.map((cells) => cells[line]).join("  ")}`);
}
