// Paths and small helpers for the set-up scripts, which run before any package is installed.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

/** The package's folder. */
export const root = fileURLToPath(new URL("../..", import.meta.url));

/** Downloaded libraries, and the record of what is up to date. Ignored by git. */
export const nativeFolder = path.join(root, ".native");

/** A problem that the user can fix, shown without a stack. */
export class SetupError extends Error {}

/**
 * The files below a folder of the project, relative to the project, with forward slashes.
 * @param {string} folder
 * @returns {string[]}
 */
export function listFiles(folder) {
  if (!fs.existsSync(path.join(root, folder))) return [];
  return fs
    .readdirSync(path.join(root, folder), { withFileTypes: true })
    .flatMap((entry) => {
      const name = `${folder}/${entry.name}`;
      return entry.isDirectory() ? listFiles(name) : [name];
    })
    .sort();
}

/**
 * Runs a command. Its output goes to standard error, which leaves standard output to the caller.
 * @param {string} command
 * @param {string[]} args
 * @param {import("node:child_process").SpawnSyncOptions} [options]
 */
export function run(command, args, options = {}) {
  const result = spawnSync(command, args, { cwd: root, stdio: ["ignore", 2, 2], ...options });
  if (result.status !== 0) {
    const cause = result.error?.message ?? `exit status ${result.status ?? result.signal}`;
    throw new SetupError(`${[command, ...args].join(" ")} failed: ${cause}`);
  }
}

/**
 * What a command prints, or undefined if it is missing or fails.
 * @param {string} command
 * @param {string[]} args
 */
export function outputOf(command, args) {
  const result = spawnSync(command, args, { encoding: "utf8" });
  return result.status === 0 ? result.stdout.trim() : undefined;
}

/**
 * Runs `action` unless `output` exists and was made from the same inputs.
 * @param {{ name: string, files: string[], settings?: unknown, output: string }} stage
 * @param {() => void | Promise<void>} action
 */
export async function unlessFresh({ name, files, settings, output }, action) {
  const hash = createHash("sha256").update(JSON.stringify([files, settings]));
  for (const file of files) hash.update(fs.readFileSync(path.join(root, file)));
  const digest = hash.digest("hex");
  const stamp = path.join(nativeFolder, `${name}.stamp`);
  const previous = fs.existsSync(stamp) ? fs.readFileSync(stamp, "utf8") : undefined;
  if (previous === digest && fs.existsSync(path.join(root, output))) return;

  fs.rmSync(stamp, { force: true });
  await action();
  fs.mkdirSync(nativeFolder, { recursive: true });
  fs.writeFileSync(stamp, digest);
}

/**
 * Runs a script's body, and shows a {@link SetupError} as a plain message.
 * @param {() => Promise<void>} body
 */
export async function reportingProblems(body) {
  try {
    await body();
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    console.error(`\nSet-up stopped. ${error.message}`);
    process.exitCode = 1;
  }
}
