/** The benchmark's command line: see docs/performance.md. */
import fs from "node:fs";
import { parseArgs } from "node:util";
import { backendInfo } from "householder";
import { loadCatalog } from "./harness/catalog.js";
import { drawChart } from "./harness/chart.js";
import { measure, type Measurement } from "./harness/measure.js";
import { measurePeakRate } from "./harness/peak-rate.js";
import { Python } from "./harness/python.js";
import { measurementLine } from "./harness/report.js";
import type { Row } from "./harness/row.js";

/** The rows of a run that names none. */
const MAIN_TABLE =
  `matmul matmul-float32 matmul-complex128 solve solve-unchecked cholesky inverse qr
  symeig svd eig qr-tall lstsq-tall svd-tall expm fused exped sum transpose sined sorted`.split(
    /\s+/,
  );

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    sizes: { type: "string", default: "all" },
    rounds: { type: "string", default: "5" },
    against: { type: "string", default: "python,javascript" },
    "no-memory": { type: "boolean", default: false },
    chart: { type: "string" },
  },
});

const catalog = await loadCatalog();
const known = [...catalog.rows, ...catalog.probes].map(({ name }) => name);
const names =
  positionals.length === 0 ? MAIN_TABLE : positionals.includes("all") ? known : positionals;
const unknown = names.filter((name) => !known.includes(name));
if (unknown.length > 0) throw new Error(`No ${unknown.join(", ")}. There are: ${known.join(" ")}`);
const rows = names.flatMap((name) => catalog.rows.filter((row) => row.name === name));

function sizesOf(row: Row): number[] {
  if (flags.sizes === "main") return [row.size];
  if (flags.sizes === "all") return [...new Set([...row.sizes, row.size])].sort((a, b) => a - b);
  return flags.sizes.split(",").map(Number);
}

const { library, version, kernel, threads } = backendInfo();
const rounds = Number(flags.rounds);
const results: Measurement[] = [];
const python = new Python();
try {
  console.log(`householder: ${library} ${version}, kernel ${kernel}, ${threads} threads`);
  console.log((await python.describe()).join("\n"));
  const peakRate = measurePeakRate(threads);
  console.log(`Peak: ${(peakRate / 1e9).toFixed(0)} GFLOP/s in float64`);

  // Python comes first, before the JavaScript rivals have filled this process's heap.
  for (const against of ["python", "javascript"] as const) {
    if (!flags.against.includes(against) || rows.length === 0) continue;
    console.log(
      `\nAgainst ${against}: their time over ours, median of ${rounds} interleaved rounds`,
    );
    const settings = { rounds, against, memory: against === "python" && !flags["no-memory"] };
    for (const row of rows) {
      for (const size of sizesOf(row)) {
        const result = await measure(row, size, python, settings);
        if (result !== undefined) console.log(measurementLine(result, peakRate));
        if (result !== undefined && against === "python" && size === row.size) results.push(result);
      }
    }
  }
} finally {
  python.close();
}
if (flags.chart) fs.writeFileSync(flags.chart, drawChart(results));
for (const probe of catalog.probes.filter(({ name }) => names.includes(name))) {
  console.log([`\n${probe.name}`, ...(await probe.run())].join("\n  "));
}
