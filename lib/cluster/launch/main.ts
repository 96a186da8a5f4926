#!/usr/bin/env node
/** The command `householder-cluster`: see docs/cluster.md. */
import { spawn } from "node:child_process";
import os from "node:os";
import { ArgumentError, LinalgError } from "../../core/errors.js";
import { buildAddon, cachedAddon, isCurrent, missing } from "./build.js";

const USAGE = `Usage: householder-cluster [options of mpirun] app.js [arguments]
       householder-cluster [options of mpirun] -- [options of node] app [arguments]
       householder-cluster --build`;

/** Which of mpirun's options take values is not known here, so a name marks the program. */
function split(args: string[]): { options: string[]; program: string[] } {
  const at = args.findIndex((arg) => arg === "--" || /^[^-].*\.[cm]?[jt]s$/.test(arg));
  if (at < 0) return { options: args, program: [] };
  return { options: args.slice(0, at), program: args.slice(args[at] === "--" ? at + 1 : at) };
}

/** Open MPI binds each of one or two processes to a single core, which would idle the rest. */
function environmentFor(options: string[]): NodeJS.ProcessEnv {
  if (options.some((option) => /^-.*(bind|map-by|cpu|rankfile)/.test(option))) return process.env;
  return {
    OMPI_MCA_hwloc_base_binding_policy: "none",
    PRTE_MCA_hwloc_default_binding_policy: "none",
    ...process.env,
  };
}

function fail(error: unknown): void {
  if (!(error instanceof LinalgError)) throw error;
  process.stderr.write(`${error.message}\n`);
  process.exitCode = 1;
}

function launch(options: string[], program: string[]): void {
  const mpirun = process.env.MPIRUN || "mpirun";
  const child = spawn(mpirun, [...options, process.execPath, ...program], {
    env: environmentFor(options),
    stdio: "inherit",
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.on(signal, () => child.kill(signal));
  }
  child.on("error", () => fail(missing(mpirun)));
  child.on("exit", (status, signal) => {
    process.exitCode = status ?? 128 + os.constants.signals[signal!];
  });
}

function main(args: string[]): void {
  const { options, program } = split(args);
  if (options.includes("--help")) return void process.stdout.write(`${USAGE}\n`);
  const rebuilds = options.includes("--build");
  if (program.length === 0 && !rebuilds) throw new ArgumentError(USAGE);
  const addon = cachedAddon();
  if (rebuilds || !isCurrent(addon)) buildAddon(addon);
  if (program.length === 0) return void process.stdout.write(`${addon}\n`);
  const forMpirun = options.filter((option) => option !== "--build");
  launch(forMpirun, program);
}

try {
  main(process.argv.slice(2));
} catch (error) {
  fail(error);
}
