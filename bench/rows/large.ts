import fs from "node:fs";
import { DMatrix } from "householder";
import { durationText } from "../harness/report.js";
import type { Probe } from "../harness/row.js";

function peakBytes(): number {
  const status = "/proc/self/status";
  // On Linux maxRSS starts from the parent's.
  const own = fs.existsSync(status) && /VmHWM:\s*(\d+)/.exec(fs.readFileSync(status, "utf8"));
  return 1024 * (own ? Number(own[1]) : process.resourceUsage().maxRSS);
}

/** One `solve` in a fresh process, whose peak includes the matrix and Node itself. */
function solveOnce(n: number): Probe {
  return {
    name: `solve-${n}`,
    run() {
      const a = DMatrix.fromUniformRandom(-1, 1, n, n, { seed: 1 });
      const b = DMatrix.ones(n, 1);
      const start = performance.now();
      const x = a.solve(b);
      const seconds = (performance.now() - start) / 1000;
      const peak = peakBytes();
      const residual = a.matmul(x).sub(b).norm() / (a.norm() * x.norm());
      if (!(residual < n * Number.EPSILON)) throw new Error(`a residual of ${residual}`);
      return [
        `${durationText(seconds)}, or ${(((2 / 3) * n ** 3) / seconds / 1e9).toFixed(0)} GFLOP/s`,
        `the process peaks at ${(peak / 1e6).toFixed(0)} MB, or ${(peak / (8 * n * n)).toFixed(2)} matrices`,
        `relative residual ${residual.toExponential(1)}`,
      ];
    },
  };
}

/** A system that takes 6.4 GB, and a smaller one to compare its rate with. */
export const probes: Probe[] = [solveOnce(4000), solveOnce(20_000)];
