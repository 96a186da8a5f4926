/** The benchmark's command line: see docs/performance.md. */
import { parseArgs } from "node:util";
import { backendInfo } from "householder";
import { loadCatalog } from "./harness/catalog.js";
import { measure } from "./harness/measure.js";
import { Python } from "./harness/python.js";
import { measurementLine } from "./harness/report.js";

const { values: flags, positionals: names } = parseArgs({
  allowPositionals: true,
  options: {
    sizes: { type: "string" },
    rounds: { type: "string", default: "7" },
    "no-rivals": { type: "boolean", default: false },
    memory: { type: "boolean", default: false },
  },
});
const settings = {
  rounds: Number(flags.rounds),
  rivals: !flags["no-rivals"],
  memory: flags.memory,
};

const { rows, probes } = await loadCatalog();
const known = [...rows, ...probes].map(({ name }) => name);
const unknown = names.filter((name) => !known.includes(name));
if (unknown.length > 0)
  throw new Error(`No row ${unknown.join(", ")}. Choose from: ${known.join(" ")}`);
const isChosen = ({ name }: { name: string }): boolean =>
  names.length === 0 || names.includes(name);

const python = new Python();
try {
  const { library, version, kernel, threads } = backendInfo();
  console.log(`householder: ${library} ${version}, kernel ${kernel}, ${threads} threads`);
  console.log((await python.describe()).join("\n"));
  console.log(`Their time over ours, median of ${settings.rounds} interleaved rounds:\n`);

  for (const row of rows.filter(isChosen)) {
    const sizes = flags.sizes === "all" ? row.sizes : flags.sizes?.split(",").map(Number);
    for (const size of sizes ?? [row.size]) {
      console.log(measurementLine(await measure(row, size, python, settings)));
    }
  }
} finally {
  python.close();
}
for (const probe of probes.filter(isChosen)) {
  console.log([`\n${probe.name}`, ...(await probe.run())].join("\n  "));
}
