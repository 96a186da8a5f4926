// Usage: check-cpp.js fix|format|tidy|windows|libc++ [file…]. Without files it takes all of cpp/.
// The last two compile for another system as far as the compiler's front end, and make no code.
import { spawn } from "node:child_process";
import { once } from "node:events";
import os from "node:os";
import { localNodeFolder, nativeConfig } from "./setup/addon.js";
import { fetchPackages, sysrootOf } from "./setup/debian.js";
import { listFiles, reportingProblems, root, run, SetupError } from "./setup/project.js";

const [mode, ...chosen] = process.argv.slice(2);
const files =
  chosen.length > 0 ? chosen : listFiles("cpp").filter((file) => /\.(cc|h)$/.test(file));
const handWritten = files.filter((file) => !file.includes("/generated/"));

/** @param {NodeJS.Platform} platform */
function compilerFlags(platform) {
  const { includes, defines } = nativeConfig(platform);
  return [
    ...["-std=c++17", "-Icpp"],
    ...[...includes, `${localNodeFolder()}/include/node`].map((folder) => `-isystem${folder}`),
    ...defines.map((name) => `-D${name}`),
  ];
}

/**
 * Runs a command on each source file, on every core.
 * @param {string[]} list
 * @param {string} command
 * @param {(file: string) => string[]} argumentsFor
 */
async function checkEach(list, command, argumentsFor) {
  const sources = list.filter((file) => file.endsWith(".cc"));
  const queue = [...sources];
  /** @type {string[]} */
  const failed = [];
  const worker = async () => {
    for (let file = queue.pop(); file !== undefined; file = queue.pop()) {
      const child = spawn(command, argumentsFor(file), { cwd: root, stdio: "inherit" });
      const [status] = await once(child, "exit");
      if (status !== 0) failed.push(file);
    }
  };
  await Promise.all(Array.from({ length: os.availableParallelism() }, worker));
  console.log(
    `${command} refused ${failed.length} of ${sources.length} files. ${failed.join(" ")}`,
  );
  if (failed.length > 0) process.exitCode = 1;
}

/**
 * @param {string} compiler
 * @param {string[]} flags
 */
function compileEach(compiler, flags) {
  return checkEach(files, compiler, (file) => [...flags, "-fsyntax-only", "-c", file]);
}

/** @type {Record<string, () => void | Promise<void>>} */
const MODES = {
  fix: () => run("clang-format", ["-i", ...handWritten]),
  format: () => run("clang-format", ["--dry-run", "--Werror", ...handWritten]),
  tidy() {
    // The analyzer's default of 225,000 steps for each function takes ten times as long.
    const bound = ["-Xclang", "-analyzer-config", "-Xclang", "max-nodes=10000"];
    const flags = [...compilerFlags(process.platform), "-Wall", "-Wextra", ...bound];
    return checkEach(handWritten, "clang-tidy", (file) => ["--quiet", file, "--", ...flags]);
  },
  windows() {
    // These headers serve any system, but a cross-compiler must not look in /usr/include.
    fetchPackages(["liblapacke-dev", "libhwy-dev"], "Compiling for Windows.");
    const flags = [...compilerFlags("win32"), `-isystem${sysrootOf()}/usr/include`];
    return compileEach("x86_64-w64-mingw32-g++-posix", [...flags, "-Werror"]);
  },
  "libc++"() {
    // clang's warnings are left to `tidy`, which honours NOLINT.
    return compileEach("clang++", [...compilerFlags(process.platform), "-stdlib=libc++", "-w"]);
  },
};

await reportingProblems(async () => {
  if (!Object.hasOwn(MODES, mode)) throw new SetupError(`Choose one of ${Object.keys(MODES)}.`);
  await MODES[mode]();
});
