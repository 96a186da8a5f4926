/** Draws every row's ratios by size, in SVG. */
import type { Measurement } from "../harness/measure.js";
import { ratioDigits } from "../harness/report.js";

const [LABEL, AXIS, GAP, TOP, LINE, CELL] = [170, 330, 20, 76, 15, 30];
const TICKS = [2, 10, 100, 1000, 10_000, 100_000];
const [LEAST, MOST] = [TICKS[0], 150_000];

/** Each colour serves the ratios below its bound. */
const SHADES = [
  { below: 0.6, fill: "#f0875a", legend: "under 0.6" },
  { below: 0.9, fill: "#fbc9a8", legend: "0.6 to 0.9" },
  { below: 1.2, fill: "#e8e8e8", legend: "0.9 to 1.2" },
  { below: 2, fill: "#c3dcf3", legend: "1.2 to 2" },
  { below: Infinity, fill: "#85b7e6", legend: "2 and over" },
];

function xOf(size: number): number {
  const share = Math.log(Math.min(MOST, Math.max(LEAST, size)) / LEAST) / Math.log(MOST / LEAST);
  return Math.round(LABEL + CELL / 2 + (AXIS - CELL) * share);
}

function text(x: number, y: number, anchor: string, content: string): string {
  return `<text x="${x}" y="${y}" text-anchor="${anchor}">${content}</text>`;
}

function cell(middle: number, y: number, width: number, fill: string, content: string): string {
  const box = `<rect x="${middle - width / 2}" y="${y}" width="${width}" height="${LINE - 2}"`;
  return `${box} fill="${fill}"/>${text(middle, y + 10, "middle", content)}`;
}

function line(results: Measurement[], index: number): string {
  const y = TOP + LINE * index;
  let x = -Infinity;
  const cells = results.map(({ size, reference: { ratio } }) => {
    // A cell moves right rather than hide its neighbour.
    x = Math.max(xOf(size), x + CELL + 1);
    return cell(x, y, CELL, SHADES.find(({ below }) => ratio < below)!.fill, ratioDigits(ratio));
  });
  return text(LABEL - 6, y + 10, "end", results[0].name) + cells.join("");
}

function column(rows: Measurement[][], left: number): string[] {
  const ticks = TICKS.map(
    (tick) =>
      `<path d="M${xOf(tick)} ${TOP - 4}v${LINE * rows.length + 4}" stroke="#ddd"/>` +
      text(xOf(tick), TOP - 8, "middle", String(tick)),
  );
  return [`<g transform="translate(${left})">`, ...ticks, ...rows.map(line), "</g>"];
}

/** A line for each row, whose measurements ascend in size, with a cell for each on a log axis. */
export function drawChart(rows: Measurement[][]): string {
  const half = Math.ceil(rows.length / 2);
  const size = `width="${2 * (LABEL + AXIS + GAP)}" height="${TOP + LINE * half + 10}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="11">`,
    `<rect ${size} fill="white"/>`,
    text(LABEL, 20, "start", "The time of the faster of NumPy and SciPy over ours, by size"),
    ...SHADES.map(({ fill, legend }, i) => cell(LABEL + 38 + 80 * i, 30, 76, fill, legend)),
    ...column(rows.slice(0, half), 0),
    ...column(rows.slice(half), LABEL + AXIS + GAP),
    "</svg>\n",
  ].join("\n");
}
