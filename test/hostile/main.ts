// npm run hostile -- [patterns of names] [--minutes 1] [--seed N] [--max-size 700] [--case N]
// Gives each property an equal share of the time, and prints each failure with the command for it.
import { parseArgs } from "node:util";
import "../support/poison.js";
import { loadProperties, runCase } from "./run.js";

const { values: flags, positionals: patterns } = parseArgs({
  allowPositionals: true,
  options: {
    minutes: { type: "string", default: "1" },
    seed: { type: "string", default: String(Date.now() % 1000) },
    "max-size": { type: "string", default: "700" },
    case: { type: "string" },
  },
});
const [minutes, seed, maxSize] = [flags.minutes, flags.seed, flags["max-size"]].map(Number);
const FAILURES_PER_PROPERTY = 3;
const CASES_PER_SEED = 1e7;

const properties = (await loadProperties()).filter(
  ({ name }) => patterns.length === 0 || patterns.some((pattern) => name.match(pattern)),
);
if (!(properties.length * minutes * maxSize > 0 && Number.isInteger(seed))) {
  throw new Error("there are no cases to run");
}

function search() {
  const runs = properties.map((property) => ({
    property,
    ms: 0,
    cases: 0,
    answered: 0,
    failed: 0,
  }));
  const end = performance.now() + minutes * 60_000;
  for (let start = performance.now(); start < end; start = performance.now()) {
    const open = runs.filter(({ failed }) => failed < FAILURES_PER_PROPERTY);
    if (open.length === 0) break;
    const run = open.reduce((least, other) => (other.ms < least.ms ? other : least));
    try {
      run.answered += Number(runCase(run.property, seed * CASES_PER_SEED + run.cases++, maxSize));
    } catch (error) {
      run.failed++;
      console.error((error as Error).message);
    }
    run.ms += performance.now() - start;
  }
  for (const { property, cases, answered, failed } of runs) {
    console.log(`${property.name}: ${cases} cases, ${answered} answered, ${failed} failed`);
  }
  const failures = runs.reduce((sum, { failed }) => sum + failed, 0);
  console.log(`Seed ${seed}: ${failures} failures.`);
  process.exitCode = failures === 0 ? 0 : 1;
}

if (flags.case === undefined) search();
else for (const property of properties) runCase(property, Number(flags.case), maxSize);
