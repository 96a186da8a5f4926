// Usage: cases.js [pattern]. Runs the cases, and writes what became of each on this process.
import fs from "node:fs";
import { Grid } from "householder/cluster";
import { CASES } from "./all-cases.js";
import { Context } from "./context.js";

const outcomes = {};
for (const [name, { blockSize = 3, leastProcesses = 1, run }] of Object.entries(CASES)) {
  if (!new RegExp(process.argv[2] ?? "").test(name)) continue;
  const context = new Context(Grid.init({ blockSize }));
  if (context.grid.size < leastProcesses) continue;
  try {
    run(context);
    outcomes[name] = { failure: null, errors: context.errors };
  } catch (error) {
    outcomes[name] = { failure: `${context.subject}: ${error.stack}` };
  }
  context.grid.close();
  fs.writeFileSync(`outcomes-${context.grid.rank}.json`, JSON.stringify(outcomes));
}
