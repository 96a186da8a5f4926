/** Picks from the saved results, and sets them out in Markdown. */
import type { Measurement } from "../harness/measure.js";
import { durationText, ratioDigits, shareOfPeak } from "../harness/report.js";
import { mean } from "../harness/timing.js";
import type { Results, Section } from "./results.js";

/** Below this a row counts as lost. Runs differ by more than the rest. */
export const LEAST_TIE = 0.9;

/** Numbers are set to the right, in the columns from `firstNumber` on. */
export function table(head: string[], body: string[][], firstNumber = 1): string {
  const rule = head.map((_, i) => (i < firstNumber ? "---" : "--:"));
  return [head, rule, ...body].map((cells) => `| ${cells.join(" | ")} |`).join("\n");
}

/** Empty for a measurement that is missing. */
export const ratioOf = (result?: Measurement): string =>
  result ? ratioDigits(result.reference.ratio) : "";

/** Of the ratios. */
export function geometricMean(results: Measurement[]): string {
  if (results.length === 0) return "";
  return ratioDigits(Math.exp(mean(results.map(({ reference }) => Math.log(reference.ratio)))));
}

const code = (name: string): string => `\`${name}\``;
const loses = ({ reference }: Measurement): boolean => reference.ratio < LEAST_TIE;
const worstOf = (results: Measurement[]): number =>
  Math.min(...results.map(({ reference }) => reference.ratio));

/** The tables and totals of one run. */
export class Figures {
  constructor(readonly results: Results) {}

  of(...sections: Section[]): Measurement[] {
    const entries = this.results.entries.filter(({ section }) => sections.includes(section));
    return entries.flatMap(({ measurements }) => measurements);
  }

  /** Each row's measurements in ascending size. */
  byRow(kind: Measurement["kind"]): Measurement[][] {
    const all = this.of("sweep", "sweep-large", "main").filter((result) => result.kind === kind);
    return [...new Set(all.map(({ name }) => name))].map((name) =>
      all.filter((result) => result.name === name).sort((a, b) => a.size - b.size),
    );
  }

  programs(): string {
    const sections = ["programs", "heap", "busy"] as const;
    const body = this.of("programs").map(({ name, seconds }) => [
      code(name),
      durationText(seconds),
      ...sections.map((section) => ratioOf(this.of(section).find((other) => other.name === name))),
    ]);
    const means = sections.map((section) => geometricMean(this.of(section)));
    const head = ["Program", "Time", "Quiet", "Beside the heap", "Busy, against one thread"];
    return table(head, [...body, ["Geometric mean", "", ...means]]);
  }

  mainRows(): string {
    const body = this.of("main").map((result) => {
      const { name, size, seconds, reference, flops } = result;
      const share = flops ? `${shareOfPeak(result, this.results.conditions.peakRate)}%` : "";
      const avx2 = this.of("avx2").find((other) => other.name === name && other.size === size);
      const figures = [String(size), durationText(seconds), ratioOf(result), share, ratioOf(avx2)];
      return [code(name), reference.label, ...figures];
    });
    const head = ["Row", "Fastest in Python", "Size", "Time", "Ratio", "Share of peak", "On AVX2"];
    return table(head, body, 2);
  }

  /** One sentence on all rows and sizes. */
  totals(): string {
    const rows = this.byRow("python");
    const all = rows.flat();
    return (
      `Over ${rows.length} rows at ${all.length} sizes in all, the geometric mean is ` +
      `${geometricMean(all)}. ${all.filter(loses).length} of those ratios are under ${LEAST_TIE}, ` +
      `and the least is ${ratioDigits(worstOf(all))}.`
    );
  }

  private ratiosBySize(rows: Measurement[][], label: (first: Measurement) => string): string {
    const body = rows.map((results) => [
      label(results[0]),
      results.map((result) => `${ratioOf(result)} at ${result.size}`).join(", "),
    ]);
    return table(["Row", "Ratio and size"], body, 2);
  }

  rivals(): string {
    const label = ({ name, reference }: Measurement): string =>
      `${code(name)}, against ${reference.label}`;
    return this.ratiosBySize(this.byRow("javascript"), label);
  }

  /** Worst first. */
  losses(): string {
    const notes: Partial<Record<Section, string>> = { heap: " beside the heap", avx2: " on AVX2" };
    const singles = (["programs", "heap", "avx2"] as const).flatMap((section) =>
      this.of(section).map((result) => [
        { ...result, name: code(result.name) + (notes[section] ?? "") },
      ]),
    );
    const swept = this.byRow("python").map((results) =>
      results.map((result) => ({ ...result, name: code(result.name) })),
    );
    const lost = [...singles, ...swept]
      .map((results) => results.filter(loses))
      .filter((results) => results.length > 0)
      .sort((a, b) => worstOf(a) - worstOf(b));
    return this.ratiosBySize(lost, ({ name }) => name);
  }

  probes(): string {
    const body = this.results.entries.flatMap(({ name, lines }) =>
      lines ? [[code(name), lines.join("; ")]] : [],
    );
    return table(["Probe", "Result"], body, 2);
  }
}
