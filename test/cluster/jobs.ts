// Starts the programs of programs/ as MPI jobs on this machine.
import fs from "node:fs";
import path from "node:path";
import { LOCAL_MPI_OPTIONS, LOCAL_MPI_VARIABLES } from "../../scripts/local-mpi.js";
import { projectRoot, runCommand } from "../support/child.js";

/** Inside the project, so that "householder" resolves to it. */
export const folder = path.join(projectRoot, ".native", "cluster-tests");
export const launcher = path.join(projectRoot, "dist", "householder-cluster.js");

const environment = {
  ...process.env,
  ...LOCAL_MPI_VARIABLES,
  HOUSEHOLDER_CACHE: path.join(projectRoot, ".native", "cluster-cache"),
  HOUSEHOLDER_STRICT: "1",
};

/** Runs a command in a new folder. One that hangs is ended, which `hasHung` shows. */
export async function run(command: string, args: string[], env = {}) {
  const cwd = fs.mkdtempSync(path.join(folder, "job-"));
  const timeout = 240_000;
  const start = Date.now();
  // mpirun takes its processes with it only if it is allowed to.
  const options = { cwd, env: { ...environment, ...env }, timeout, killSignal: "SIGTERM" };
  const result = await runCommand(command, args, options);
  return { ...result, cwd, hasHung: Date.now() - start >= timeout };
}

export const program = (name: string) => path.join(folder, `${name}.js`);

/** Runs a program on so many processes, through the launcher. */
export function launch(processes: number, name: string, args: string[] = [], env = {}) {
  return run(launcher, [...LOCAL_MPI_OPTIONS, "-n", `${processes}`, program(name), ...args], env);
}
