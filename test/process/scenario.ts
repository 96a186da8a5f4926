import { expect } from "vitest";
import { runCommand } from "../support/child.js";

/** On many cores a long job would be over before it could be interrupted. */
const twoThreads = { OPENBLAS_NUM_THREADS: "2" };

export const isLinux = process.platform === "linux";

/** Runs a scenario from programs/ in a child process. `through` is a command that starts Node. */
export function runScenario(
  file: string,
  name: string,
  { args = [], env = {}, through = [] } = {},
) {
  const node = [process.execPath, "--expose-gc", "test/process/programs/run.js"];
  const [command, ...rest] = [...through, ...node, file, name, ...args];
  return runCommand(command, rest, { env: { ...process.env, ...twoThreads, ...env } });
}

/** The scenario ends by itself, with no crash, and prints nothing but `printed`. */
export async function expectClean(file: string, name: string, options = {}, printed = "done\n") {
  const result = await runScenario(file, name, options);
  expect(result).toEqual({ status: 0, signal: null, stderr: "", stdout: printed });
}
