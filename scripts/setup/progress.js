// Runs the long stages of set-up, whose output matters only when they fail.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { root, SetupError } from "./project.js";

/** The line with which make or MSBuild announces a source file. */
const ANNOUNCEMENT = /^\s+(CXX\(target\) .*|[\w-]+\.cc)$/;

/** How often a log gets a new line. A terminal has one, which is rewritten every second. */
const LOG_SECONDS = 30;

/**
 * Runs a command behind a progress line on standard error, and shows its output if it fails.
 * @param {{ title: string, files?: number }} stage `files` is how many a whole build compiles.
 * @param {string} command
 * @param {string[]} args
 * @param {import("node:child_process").SpawnOptionsWithoutStdio} [options]
 */
export async function runWithProgress({ title, files }, command, args, options = {}) {
  const { stderr } = process;
  const started = Date.now();
  /** @type {string[]} */
  const output = [];
  let begun = 0;

  const show = (/** @type {string} */ state) => {
    const line = `${title}: ${state} (${Math.round((Date.now() - started) / 1000)} s)`;
    stderr.write(stderr.isTTY ? `\r${line}\x1b[K` : `${line}\n`);
  };
  const showCount = () => show(begun > 0 ? `file ${begun} of at most ${files}` : "working");
  showCount();
  const timer = setInterval(showCount, 1000 * (stderr.isTTY ? 1 : LOG_SECONDS));

  const child = spawn(command, args, { cwd: root, ...options, stdio: ["ignore", "pipe", "pipe"] });
  for (const input of [child.stdout, child.stderr]) {
    createInterface({ input }).on("line", (line) => {
      if (files !== undefined && ANNOUNCEMENT.test(line)) begun++;
      else output.push(line);
    });
  }
  const cause = await once(child, "close").then(
    ([status, signal]) => (status === 0 ? undefined : `exit status ${status ?? signal}`),
    (error) => error.message,
  );
  clearInterval(timer);
  show(cause === undefined ? "done" : "failed");
  if (stderr.isTTY) stderr.write("\n");
  if (cause === undefined) return;
  console.error(output.join("\n"));
  throw new SetupError(`${[command, ...args].join(" ")} failed: ${cause}`);
}
