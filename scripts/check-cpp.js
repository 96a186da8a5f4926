// Usage: check-cpp.js fix|format|tidy [file…]. Without files, takes all that is written by hand.
import { spawn } from "node:child_process";
import { once } from "node:events";
import os from "node:os";
import { localNodeFolder, nativeConfig } from "./setup/addon.js";
import { listFiles, root, run } from "./setup/project.js";

const [mode, ...chosen] = process.argv.slice(2);
const files = chosen.length > 0 ? chosen : listFiles("cpp").filter(isHandWritten);

/** @param {string} file */
function isHandWritten(file) {
  return /\.(cc|h)$/.test(file) && !file.includes("/generated/");
}

async function tidy() {
  const { includes, defines } = nativeConfig();
  const flags = [
    ...["-std=c++17", "-Wall", "-Wextra", "-Icpp"],
    ...[...includes, `${localNodeFolder()}/include/node`].map((folder) => `-isystem${folder}`),
    ...defines.map((name) => `-D${name}`),
  ];
  const queue = files.filter((file) => file.endsWith(".cc"));
  const worker = async () => {
    for (let file = queue.pop(); file !== undefined; file = queue.pop()) {
      const args = ["--quiet", file, "--", ...flags];
      const [status] = await once(
        spawn("clang-tidy", args, { cwd: root, stdio: "inherit" }),
        "exit",
      );
      if (status !== 0) process.exitCode = 1;
    }
  };
  await Promise.all(Array.from({ length: os.availableParallelism() }, worker));
}

if (mode === "tidy") await tidy();
else run("clang-format", [...(mode === "fix" ? ["-i"] : ["--dry-run", "--Werror"]), ...files]);
