// householder/cluster as a user gets it: built from the installed package, and started by npx.
import fs from "node:fs";
import { expect, test } from "vitest";
import { LOCAL_MPI_OPTIONS } from "../../scripts/local-mpi.js";
import { succeed } from "./project.js";

const PROGRAM = `import { DistributedMatrix, Grid } from "householder/cluster";
  const grid = Grid.init({ blockSize: 16 });
  const a = DistributedMatrix.fromFn(grid, 100, 100, (i, j) => 1 / (1 + Math.abs(i - j)));
  const x = DistributedMatrix.fromFn(grid, 100, 1, (i) => i);
  const found = a.solve(a.matmul(x)).gather().get(99, 0);
  console.log(grid.size + " " + found.toFixed(6));
  grid.close();`;

/** `app` is a project that has the tarball installed. */
export function clusterChecks(app: string) {
  test("householder-cluster builds its addon, which gives ScaLAPACK our BLAS", async () => {
    fs.writeFileSync(`${app}/cluster.mjs`, PROGRAM);
    const log = `${app}/bindings`;
    const traced = ["-x", "LD_DEBUG=bindings", "-x", `LD_DEBUG_OUTPUT=${log}/process`];
    const args = ["--no", "--", "householder-cluster", ...LOCAL_MPI_OPTIONS, ...traced, "-n", "2"];
    fs.mkdirSync(log);
    const cache = { HOUSEHOLDER_CACHE: `${app}/cache` };
    const output = await succeed(app, "npx", [...args, "cluster.mjs"], cache);
    expect(output).toBe("2 99.000000\n".repeat(2));

    const bindings = fs
      .readdirSync(log)
      .flatMap((file) => fs.readFileSync(`${log}/${file}`, "utf8").split("\n"));
    const binding = (pattern: RegExp) => bindings.find((line) => pattern.test(line));
    expect(binding(/file \S*libscalapack.*`dgemm_'/)).toMatch(/to \S*householder\.node/);
    expect(binding(/file \S*cluster-.*`householder_lend_blas'/)).toMatch(/householder\.node/);
  });
}
