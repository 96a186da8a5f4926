/** Prints measurements. */
import type { Measurement, Ratio } from "./measure.js";
import { mean } from "./timing.js";

/** A duration in a fitting unit, to three digits. */
export function durationText(seconds: number): string {
  const units = ["s", "ms", "µs", "ns"];
  const step = Math.max(0, Math.min(3, Math.ceil(-Math.log10(seconds) / 3)));
  return `${Number((seconds * 1000 ** step).toPrecision(3))} ${units[step]}`;
}

/** A ratio, to as many digits as mean anything. */
export function ratioDigits(ratio: number): string {
  return ratio.toFixed(ratio < 10 ? 2 : 0);
}

function ratioText({ label, ratio }: Ratio): string {
  return `${ratioDigits(ratio)}× ${label}`;
}

/** In percent, given the peak in float64. */
export function shareOfPeak(result: Measurement, peakRate: number): string {
  const { flops = 0, seconds, isSinglePrecision } = result;
  return ((100 * flops) / seconds / peakRate / (isSinglePrecision ? 2 : 1)).toFixed(0);
}

/** One line of the table. */
export function measurementLine(result: Measurement, peakRate: number): string {
  const { name, size, seconds, reference, others, target, flops, peakBytes } = result;
  const verdict = target && `${reference.ratio >= target ? "meets" : "MISSES"} ${target}`;
  const rate = (flops ?? 0) / seconds;
  const columns = [
    name.padEnd(24),
    String(size).padStart(6),
    durationText(seconds).padStart(9),
    ratioText(reference).padEnd(16),
    (verdict || "").padEnd(11),
    (rate > 0
      ? `${(rate / 1e9).toFixed(1)} GFLOP/s (${shareOfPeak(result, peakRate)}%)`
      : ""
    ).padStart(19),
    (peakBytes === undefined ? "" : `${(peakBytes / 1e6).toFixed(1)} MB`).padStart(9),
    others.map(ratioText).join(", "),
  ];
  return columns.join("  ").trimEnd();
}

/** The geometric mean and the extremes of the ratios: a line for each side, or for the fastest. */
export function summaryLines(results: Measurement[], ofEachSide: boolean): string[] {
  if (results.length < 2) return [];
  const ratiosOf = ({ reference, others }: Measurement): Ratio[] =>
    ofEachSide ? [reference, ...others] : [{ ...reference, label: "the fastest" }];
  return ratiosOf(results[0]).map(({ label }, index) => {
    const sorted = results
      .map((result) => ({ ...ratiosOf(result)[index], label: `${result.name} ${result.size}` }))
      .sort((a, b) => a.ratio - b.ratio);
    const geometric = Math.exp(mean(sorted.map(({ ratio }) => Math.log(ratio))));
    const extremes = `worst ${ratioText(sorted[0])}, best ${ratioText(sorted.at(-1)!)}`;
    return `Against ${label}: geometric mean ${geometric.toFixed(2)}×, ${extremes}`;
  });
}
