import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";

export const projectRoot = fileURLToPath(new URL("../..", import.meta.url));

/** Runs a command to its end. One that outlasts the time-out is killed, and shows as a signal. */
export function runCommand(command: string, args: string[], options = {}) {
  const child = spawn(command, args, {
    cwd: projectRoot,
    timeout: 90_000,
    killSignal: "SIGKILL",
    stdio: ["ignore", "pipe", "pipe"],
    ...options,
  });
  const output = { stdout: "", stderr: "" };
  child.stdout.on("data", (chunk) => (output.stdout += chunk));
  child.stderr.on("data", (chunk) => (output.stderr += chunk));
  return new Promise<typeof output & { status: number | null; signal: string | null }>(
    (resolve, reject) => {
      child.on("error", reject);
      child.on("close", (status, signal) => resolve({ ...output, status, signal }));
    },
  );
}

export const runNode = (args: string[], options = {}) =>
  runCommand(process.execPath, args, options);
