import { execFileSync } from "node:child_process";
import { durationText } from "../harness/report.js";
import type { Probe } from "../harness/row.js";
import { median } from "../harness/timing.js";

/** The median seconds that `code` takes in a fresh process. */
function timeFresh(type: "module" | "commonjs", code: string): string {
  const timed = `const start = performance.now(); ${code}; console.log(performance.now() - start)`;
  const args = [`--input-type=${type}`, "-e", timed];
  const runs = Array.from({ length: 9 }, () => Number(execFileSync(process.execPath, args)));
  return durationText(median(runs) / 1000);
}

/** How long the package takes to load. */
export const probes: Probe[] = [
  {
    name: "import",
    run: () => [
      `import: ${timeFresh("module", 'await import("householder")')} (target: under 50 ms)`,
      `require: ${timeFresh("commonjs", 'require("householder")')}`,
      `import, and load the addon: ${timeFresh("module", '(await import("householder")).backendInfo()')}`,
    ],
  },
];
