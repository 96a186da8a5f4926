/** Draws ratios as a bar chart in SVG. */
import type { Measurement } from "./measure.js";

const [LEFT, TOP, WIDTH, ROW] = [210, 48, 480, 22];
/** The axis runs over these powers of two. */
const [LOWEST, HIGHEST] = [-1, 4];

function xOf(ratio: number): number {
  const power = Math.min(HIGHEST, Math.max(LOWEST, Math.log2(ratio)));
  return Math.round(LEFT + (WIDTH * (power - LOWEST)) / (HIGHEST - LOWEST));
}

function text(x: number, y: number, anchor: string, content: string): string {
  return `<text x="${x}" y="${y}" text-anchor="${anchor}">${content}</text>`;
}

function bar({ name, size, reference: { ratio } }: Measurement, index: number): string[] {
  const y = TOP + ROW * index;
  const [from, to] = [xOf(Math.min(1, ratio)), xOf(Math.max(1, ratio))];
  const colour = ratio >= 1 ? "#2b6cb0" : "#c05621";
  return [
    text(LEFT - 10, y + 15, "end", `${name} ${size}`),
    `<rect x="${from}" y="${y + 3}" width="${to - from}" height="16" fill="${colour}"/>`,
    text(to + 5, y + 15, "start", `${ratio.toFixed(ratio < 10 ? 2 : 0)}×`),
  ];
}

/** One bar for each measurement, from 1 to its ratio on a logarithmic axis. */
export function drawChart(results: Measurement[]): string {
  const bottom = TOP + ROW * results.length;
  const ticks = Array.from({ length: HIGHEST - LOWEST + 1 }, (_, i) => 2 ** (LOWEST + i));
  const size = `width="${LEFT + WIDTH + 50}" height="${bottom + 28}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="13">`,
    `<rect ${size} fill="white"/>`,
    text(LEFT, 26, "start", "Speed relative to the faster of NumPy and SciPy"),
    ...ticks.flatMap((tick) => [
      `<path d="M${xOf(tick)} ${TOP}V${bottom}" stroke="${tick === 1 ? "black" : "#ddd"}"/>`,
      text(xOf(tick), bottom + 18, "middle", `${tick}×`),
    ]),
    ...results.flatMap(bar),
    "</svg>\n",
  ].join("\n");
}
